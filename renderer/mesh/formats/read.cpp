#include "mesh/formats/read.h"

#include <assimp/DefaultIOSystem.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/format.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <sstream>

#include "mesh/deform_mesh.h"
#include "system/files.h"

namespace beltrace {
namespace {

/// Notes the files that Assimp opens.
class Recorder : public Assimp::DefaultIOSystem {
 public:
  explicit Recorder(Model& model) : model_(model) {}

  Assimp::IOStream* Open(const char* name, const char* mode) override {
    Assimp::IOStream* stream = DefaultIOSystem::Open(name, mode);
    if (stream != nullptr) model_.files.insert(fs::path(name).lexically_normal());
    return stream;
  }

 private:
  Model& model_;
};

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\r") + 1);
}

void warn_of_missing_libraries(const fs::path& path, std::string_view obj, Model& model) {
  for (size_t at = obj.find("mtllib "); at != std::string_view::npos; at = obj.find("mtllib ", at + 1)) {
    if (at > 0 && obj[at - 1] != '\n') continue;
    const std::string_view name = trimmed(obj.substr(at + 7, obj.find('\n', at) - at - 7));
    if (std::error_code error; fs::exists(path.parent_path() / name, error)) continue;
    model.warnings.push_back(
        fmt::format("the material file {} is missing, so the mesh loses its own colours", name));
  }
}

/// Assimp trusts the counts in these headers: it would pad a file that is cut short, or allocate whatever they say.
bool is_cut_short(const std::string& extension, const std::string& bytes) {
  if (extension != "ply" && extension != "off") return false;
  const size_t header = extension == "ply" ? bytes.find("end_header") : 0;
  if (header == std::string::npos) return true;
  std::istringstream lines(bytes.substr(0, extension == "ply" ? header : 4096));
  double rows = 0;
  double count = 0;
  double least_bytes = 0;
  for (std::string word, kind; lines >> word;) {
    if (word.starts_with('#') || word == "comment") std::getline(lines, word);
    if (extension == "off" && word.ends_with("OFF") && (lines >> std::ws).peek() != '#' && lines >> rows >> count) {
      rows += count;
      break;
    }
    if (word == "element" && lines >> kind >> count) rows += count;
    if (word != "property" || !(lines >> kind)) continue;
    const bool list = kind == "list";
    if (list) lines >> kind >> kind;
    const auto has = [&](std::string_view part) { return kind.find(part) != std::string::npos; };
    const int size = has("char") || has("8")      ? 1
                     : has("short") || has("16")  ? 2
                     : has("double") || has("64") ? 8
                                                  : 4;
    least_bytes += count * (list ? 1 + 3 * size : size);
  }
  if (bytes.substr(0, header).find("format binary") != std::string::npos)
    return static_cast<double>(bytes.size() - header) < least_bytes;
  return static_cast<double>(std::count(bytes.begin() + static_cast<long>(header), bytes.end(), '\n')) < rows;
}

std::optional<Mesh> convert(const aiMesh& from) {
  Mesh mesh;
  for (unsigned i = 0; i < from.mNumVertices; ++i) {
    const aiVector3D& p = from.mVertices[i];
    if (!(p.SquareLength() < 1e30F)) return std::nullopt;
    mesh.positions.push_back({p.x, p.y, p.z});
    if (from.HasNormals()) mesh.normals.push_back({from.mNormals[i].x, from.mNormals[i].y, from.mNormals[i].z});
    if (from.HasTextureCoords(0)) mesh.uvs.push_back({from.mTextureCoords[0][i].x, from.mTextureCoords[0][i].y});
  }
  for (const aiFace& face : std::span(from.mFaces, from.mNumFaces)) {
    if (face.mNumIndices == 3) mesh.triangles.push_back({face.mIndices[0], face.mIndices[1], face.mIndices[2]});
  }
  return mesh;
}

void take_material(const aiMaterial& material, const fs::path& path, Model::Piece& piece, Model& model) {
  aiColor3D color;
  if (material.Get(AI_MATKEY_COLOR_DIFFUSE, color) == AI_SUCCESS)
    piece.color = clamp(Color{color.r, color.g, color.b}, Color(), splat(1.0));
  aiString name;
  if (material.GetTexture(aiTextureType_DIFFUSE, 0, &name) != AI_SUCCESS) return;
  const fs::path texture = (path.parent_path() / name.C_Str()).lexically_normal();
  if (std::error_code error; fs::is_regular_file(texture, error)) {
    piece.texture = texture;
    model.files.insert(texture);
  } else {
    model.warnings.push_back(
        fmt::format("the texture {} is not a file beside the mesh, so it is left out", name.C_Str()));
  }
}

}  // namespace

Model import_model(const fs::path& path, double crease) {
  const auto damaged = [&](std::string_view why) {
    return InputError(fmt::format("cannot read {} as a mesh ({}); export it again", path.string(),
                                  trimmed(why.substr(0, why.find('\n')))));
  };
  const std::string extension = extension_of(path);
  if (!std::set<std::string>{"obj", "ply", "stl", "off", "gltf", "glb"}.contains(extension)) {
    throw InputError(path.string() + " is of no known mesh format; use OBJ, PLY, STL, OFF or glTF");
  }
  Model model;
  {
    const std::string bytes = read_file(path);
    if (extension == "obj") warn_of_missing_libraries(path, bytes, model);
    if (is_cut_short(extension, bytes)) throw damaged("it is shorter than its header says");
  }
  Assimp::Importer importer;
  importer.SetIOHandler(new Recorder(model));  // The importer deletes it.
  importer.SetPropertyFloat(AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, static_cast<float>(crease));
  importer.SetPropertyInteger(AI_CONFIG_PP_RVC_FLAGS, aiComponent_NORMALS);
  const aiScene* scene = importer.ReadFile(path.string(), aiProcess_ValidateDataStructure | aiProcess_Triangulate);
  // An STL's normals are those of its facets, and say nothing of the surface that they stand for.
  if (scene != nullptr) {
    scene = importer.ApplyPostProcessing(aiProcess_PreTransformVertices | aiProcess_GenSmoothNormals |
                                         aiProcess_JoinIdenticalVertices |
                                         (extension == "stl" ? aiProcess_RemoveComponent : 0U));
  }
  if (scene == nullptr) throw damaged(importer.GetErrorString());

  const bool has_materials = extension.starts_with("gl") || (extension == "obj" && model.files.size() > 1);
  size_t triangles = 0;
  for (const aiMesh* from : std::span(scene->mMeshes, scene->mNumMeshes)) {
    auto mesh = convert(*from);
    if (!mesh) throw damaged("a vertex is not finite");
    if (mesh->triangles.empty()) continue;
    triangles += mesh->triangles.size();
    const Bounds bounds = mesh->bounds();
    Model::Piece piece{{std::make_shared<const Mesh>(std::move(*mesh)), bounds}, {}, {}};
    if (has_materials) take_material(*scene->mMaterials[from->mMaterialIndex], path, piece, model);
    model.pieces.push_back(std::move(piece));
  }
  if (triangles == 0) throw damaged("it has no faces");
  if (triangles > max_triangles)
    throw InputError(fmt::format("{} has over {} triangles; simplify it", path.string(), max_triangles));
  return model;
}

}  // namespace beltrace
