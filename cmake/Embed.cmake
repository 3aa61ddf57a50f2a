# Compiles every file under `folder` into `target`, and defines
#   std::span<const sunlift::EmbeddedFile> sunlift::<function>()
# which lists them by their paths inside the folder.
function(sunlift_embed target function folder)
  set(root ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${root} ${root}/*)
  set(blobs "")
  set(rows "")
  set(paths "")
  foreach(name IN LISTS names)
    string(MAKE_C_IDENTIFIER "sunlift_${function}_${name}" symbol)
    string(APPEND blobs
      "asm(R\"(.pushsection .rodata\n.local ${symbol}, ${symbol}_end\n"
      "${symbol}: .incbin \"${root}/${name}\"\n${symbol}_end:\n.popsection)\");\n"
      "extern \"C\" [[gnu::visibility(\"hidden\")]] const char ${symbol}[], ${symbol}_end[];\n")
    string(APPEND rows "      {\"${name}\", {${symbol}, ${symbol}_end}},\n")
    list(APPEND paths ${root}/${name})
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "io/text/embedded.hpp"
@blobs@
namespace sunlift {
std::span<const EmbeddedFile> @function@() {
  static const EmbeddedFile files[] = {
@rows@  };
  return files;
}
}
]])
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${paths}")
  target_sources(${target} PRIVATE ${source})
endfunction()
