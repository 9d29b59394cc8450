#include "mesh/formats/write.h"

#include <assimp/config.h>
#include <assimp/scene.h>

#include <algorithm>
#include <assimp/Exporter.hpp>
#include <map>

#include "beltrace/error.h"

namespace beltrace {
namespace {

const std::map<std::string, std::string>& formats() {
  static const std::map<std::string, std::string> ids{
      {"ply", "plyb"}, {"obj", "objnomtl"}, {"stl", "stlb"}, {"gltf", "gltf2"}, {"glb", "glb2"}};
  return ids;
}

// Assimp's structures own what is allocated for them here.
aiMesh* to_assimp(std::string name, const Mesh& mesh) {
  std::ranges::replace_if(
      name, [](unsigned char c) { return c <= ' ' || c == '\\' || c == '#'; }, '_');  // OBJ has no quoting.
  auto* out = new aiMesh;
  out->mName = name.substr(0, 200);
  out->mPrimitiveTypes = aiPrimitiveType_TRIANGLE;
  out->mNumVertices = static_cast<unsigned>(mesh.positions.size());
  out->mVertices = new aiVector3D[mesh.positions.size()];
  std::ranges::transform(mesh.positions, out->mVertices, [](const auto& p) { return aiVector3D(p.x, p.y, p.z); });
  out->mNumFaces = static_cast<unsigned>(mesh.triangles.size());
  out->mFaces = new aiFace[mesh.triangles.size()];
  for (size_t i = 0; i < mesh.triangles.size(); ++i) {
    out->mFaces[i].mNumIndices = 3;
    out->mFaces[i].mIndices = new unsigned[3];
    std::ranges::copy(mesh.triangles[i], out->mFaces[i].mIndices);
  }
  return out;
}

}  // namespace

void require_mesh_name(const fs::path& path) {
  if (formats().contains(extension_of(path))) return;
  throw InputError(path.string() + ": unknown mesh format; end the name in .ply, .obj, .stl, .gltf or .glb");
}

void write_meshes(const fs::path& path, const std::vector<std::pair<std::string, Mesh>>& named_meshes) {
  require_mesh_name(path);
  aiScene scene;
  scene.mNumMaterials = 1;
  scene.mMaterials = new aiMaterial* [1] { new aiMaterial };
  scene.mMeshes = new aiMesh*[named_meshes.size()];
  scene.mRootNode = new aiNode("beltrace");
  for (const auto& [name, mesh] : named_meshes) {
    aiMesh* converted = scene.mMeshes[scene.mNumMeshes] = to_assimp(name, mesh);
    auto* node = new aiNode(converted->mName.C_Str());
    node->mNumMeshes = 1;
    node->mMeshes = new unsigned[1]{scene.mNumMeshes++};
    scene.mRootNode->addChildren(1, &node);
  }
  // Said to be indexed and joined already, so that the exporter does not take it apart and put it together again.
  scene.mFlags |= AI_SCENE_FLAGS_ALLOW_SHARED;

  Assimp::Exporter exporter;
  Assimp::ExportProperties properties;
  properties.SetPropertyString(AI_CONFIG_EXPORT_BLOB_NAME, path.filename().string());
  const aiExportDataBlob* blob = exporter.ExportToBlob(&scene, formats().at(extension_of(path)), 0, &properties);
  if (blob == nullptr) throw Error("cannot write " + path.string() + ": " + exporter.GetErrorString());
  const auto bytes = [](const aiExportDataBlob* b) {
    return std::string_view(static_cast<const char*>(b->data), b->size);
  };
  for (const aiExportDataBlob* part = blob->next; part != nullptr; part = part->next) {
    write_file(folder_of(path) / fs::path(part->name.C_Str()).filename(), bytes(part));
  }
  write_file(path, bytes(blob));
}

}  // namespace beltrace
