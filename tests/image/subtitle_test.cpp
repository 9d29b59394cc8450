#include <fmt/format.h>

#include "image/soundtrack.h"
#include "support.h"

namespace beltrace {
namespace {

std::string cues_in(const std::string& bytes) {
  std::string all;
  for (const Subtitle& cue : parse_subtitles(bytes)) all += fmt::format("{}-{} {}|", cue.from, cue.to, cue.text);
  return all;
}

TEST(SubtitleFile, ReadsAsEditorsSaveIt) {
  const std::string plain =
      "1\n00:00:01,000 --> 00:00:02,500\nOne\ntwo\n\n2\n01:00:03,250 --> 01:00:04,000\na < b & é\n";
  std::string wide = "\xFF\xFE";
  for (const char c : plain.substr(0, plain.size() - 3) + "\xE9") wide += {c, '\0'};
  const std::string styled =
      "\xEF\xBB\xBF"
      "1\r\n00:00:01,000 --> 00:00:02,500 X1:1 "
      "X2:2\r\n<i>One</i>\r\n{\\an8}two\r\n\r\n\r\n2\r\n1:00:03.25-->1:00:04.0\r\n<font color=\"red\">a < b & "
      "é</font>";
  const std::string old =
      "1\r00:00:01,000 --> 00:00:02,500\rOne\rtwo\r2\r01:00:03,250 --> 01:00:04,000\ra < b & \xE9\r";
  const std::string web =
      "WEBVTT - a title\nKind: captions\n\nSTYLE\n::cue {color: red}\n\nfirst\n00:01.000 --> 00:02.500 "
      "align:start\n<v Ann>One\n<00:02.000><c.big>two</c>\n\n"
      "NOTE nothing\nto show\n\n01:00:03.250 --> 01:00:04.000\na &lt; b &amp; é\n";
  for (const std::string& bytes : {plain, wide, styled, old, web})
    EXPECT_EQ(cues_in(bytes), "1-2.5 One\ntwo|3603.25-3604 a < b & é|") << bytes;
}

using SubtitleKey = InScratch;

TEST_F(SubtitleKey, AFileReachesTheVideoAndAMistakeHasItsLine) {
  write_file("s.yaml",
             "image: {size: [16, 16]}\nrender: {samples: 1}\nanimation: {fps: 2}\nobjects: {type: box}\n"
             "shots: [{seconds: 1}, {seconds: 2, subtitles: {file: a.srt}}]");
  write_file("a.srt", "1\n00:00:00,500 --> 00:00:01,500\nHello\n");
  EXPECT_THAT(ok("beltrace render s.yaml -q -o a.mp4 && ffmpeg -v error -i a.mp4 -f srt -"),
              HasSubstr("00:00:01,500 --> 00:00:02,500\nHello"));
  write_file("a.srt", "1\n00:00:00,500 --> soon\nHello\n");
  EXPECT_THAT(sh("beltrace check s.yaml").err, HasSubstr("a.srt: line 2: these times cannot be read"));
}

}  // namespace
}  // namespace beltrace
