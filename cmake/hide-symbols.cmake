# A script that makes OUTPUT from Cargo's archive INPUT, with no global symbol but the functions in EXPORTS.
#
# Cargo's archive also defines Rust's runtime and its copies of sqrt, cbrt, __divdc3 and the like, which a linker would
# give to the host. So its members are linked into one object, in which every other symbol can be made local. Each
# function keeps its own section, for --gc-sections.

file(STRINGS "${EXPORTS}" exports)
list(TRANSFORM exports PREPEND "-Wl,--undefined=" OUTPUT_VARIABLE wanted)
set(object "${OUTPUT}.o")

function(run)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE status OUTPUT_VARIABLE printed ERROR_VARIABLE printed)
  if(NOT status EQUAL 0)
    file(REMOVE "${object}" "${OUTPUT}")
    message(FATAL_ERROR "Rust's symbols could not be hidden in the static library, since ${ARGV0} failed: ${status}\n"
      "${printed}\nWith -DSTURM_HIDE_SYMBOLS=OFF you get Cargo's archive as it is. docs/install.md says how to link that.")
  endif()
endfunction()

run(${COMPILER} -r -nostdlib ${wanted} "${INPUT}" -o "${object}")
# A section group would still be merged by name with that of another Rust library, so the groups are dissolved.
# LLVM's bitcode and its table of addresses describe the symbols as they were before.
run("${OBJCOPY}" "--keep-global-symbols=${EXPORTS}" --remove-section=.group
  --remove-section=.llvmbc --remove-section=.llvmcmd --remove-section=.llvm_addrsig "${object}")
file(REMOVE "${OUTPUT}")
run("${AR}" rcs "${OUTPUT}" "${object}")
file(REMOVE "${object}")
