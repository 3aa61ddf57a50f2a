#include "io/text/gdal_writer.hpp"

#include <cpl_error.h>
#include <cpl_vsi.h>
#include <fmt/format.h>

#include <array>
#include <atomic>
#include <filesystem>
#include <stdexcept>

#include "io/text/files.hpp"

namespace sunlift {
namespace {

class MemoryFile {
 public:
  explicit MemoryFile(const std::string& extension) {
    static std::atomic<unsigned> serial = 0;
    path_ = fmt::format("/vsimem/sunlift-output-{}{}", serial++, extension);
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { VSIUnlink(path_.c_str()); }

  [[nodiscard]] const char* path() const { return path_.c_str(); }

  [[nodiscard]] std::string_view bytes() const {
    vsi_l_offset size = 0;
    const GByte* start = VSIGetMemFileBuffer(path(), &size, FALSE);
    return {reinterpret_cast<const char*>(start), static_cast<size_t>(size)};
  }

 private:
  std::string path_;
};

}  // namespace

void require_gdal(bool done, const std::string& path) {
  if (!done) throw std::runtime_error(fmt::format("{}: cannot be written ({}).", path, CPLGetLastErrorMsg()));
}

void write_dataset(const std::string& path, const char* driver, const std::function<void(GDALDatasetH)>& fill,
                   RasterShape shape) {
  prepare_target(path);
  ensure_gdal();
  const MemoryFile file(std::filesystem::path(path).extension());
  CPLErrorReset();
  std::array<const char*, 2> compressed{"COMPRESS=DEFLATE", nullptr};
  GDALDriverH format = GDALGetDriverByName(driver);
  Dataset dataset(shape.columns > 0 ? GDALCreate(format, file.path(), shape.columns, shape.rows, shape.bands,
                                                 GDT_Float64, compressed.data())
                                    : GDALCreate(format, file.path(), 0, 0, 0, GDT_Unknown, nullptr));
  require_gdal(dataset != nullptr, path);
  fill(dataset.get());
  dataset.reset();
  require_gdal(CPLGetLastErrorType() < CE_Failure && !file.bytes().empty(), path);
  write_file(path, file.bytes());
}

}  // namespace sunlift
