// Named functions of space.
#pragma once

#include "scene/shot_reader.h"

namespace beltrace {

const Family& field_family();

/// Null after a mistake.
std::shared_ptr<const Expression> read_field(ShotReader& reader, const std::string& name, const Value& definition);

/// Each of the scene's, for its mistakes and for `inspect`.
std::vector<NamedField> read_fields(ShotReader& reader);

}  // namespace beltrace
