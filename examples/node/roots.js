// Prints the real roots of a polynomial: node roots.js "x^3 - 7x + 7"
import koffi from "koffi";

const lib = koffi.load({ darwin: "libsturm.0.dylib", win32: "sturm.dll" }[process.platform] ?? "libsturm.so.0");
for (const name of ["sturm_ctx", "sturm_poly", "sturm_real", "sturm_roots"]) koffi.opaque(name);
// A string of this type is copied to JavaScript, and then freed by the library.
koffi.disposable("sturm_text", "char *", lib.func("void sturm_string_free(void *)"));

const c = {
  ctxNew: lib.func("sturm_ctx *sturm_ctx_new()"),
  ctxFree: lib.func("void sturm_ctx_free(sturm_ctx *)"),
  message: lib.func("const char *sturm_ctx_message(sturm_ctx *)"),
  parse: lib.func("int32_t sturm_poly_parse(sturm_ctx *, const char *, _Out_ sturm_poly **)"),
  polyFree: lib.func("void sturm_poly_free(sturm_poly *)"),
  isolate: lib.func(
    "int32_t sturm_isolate_roots(sturm_ctx *, sturm_poly *, sturm_real *, sturm_real *, uint32_t, _Out_ sturm_roots **)",
  ),
  rootsLen: lib.func("size_t sturm_roots_len(sturm_roots *)"),
  rootsGet: lib.func("int32_t sturm_roots_get(sturm_ctx *, sturm_roots *, size_t, _Out_ sturm_real **)"),
  rootsFree: lib.func("void sturm_roots_free(sturm_roots *)"),
  toDecimal: lib.func("int32_t sturm_real_to_decimal(sturm_ctx *, sturm_real *, size_t, _Out_ sturm_text *)"),
  toDouble: lib.func("int32_t sturm_real_to_f64(sturm_ctx *, sturm_real *, _Out_ double *)"),
  realFree: lib.func("void sturm_real_free(sturm_real *)"),
};

function roots(text, digits) {
  const ctx = c.ctxNew();
  const cleanups = [() => c.ctxFree(ctx)];
  const call = (func, args, free) => {
    const out = [null];
    if (func(ctx, ...args, out) !== 0) throw new Error(c.message(ctx));
    if (free) cleanups.push(() => free(out[0]));
    return out[0];
  };
  try {
    const poly = call(c.parse, [text], c.polyFree);
    const found = call(c.isolate, [poly, null, null, 0], c.rootsFree);
    return Array.from({ length: Number(c.rootsLen(found)) }, (_, i) => {
      const root = call(c.rootsGet, [found, i], c.realFree);
      return { decimal: call(c.toDecimal, [root, digits]), number: call(c.toDouble, [root]) };
    });
  } finally {
    cleanups.forEach((cleanup) => cleanup());
  }
}

try {
  for (const { decimal, number } of roots(process.argv[2] ?? "x^3 - 7x + 7", 30)) console.log(decimal, number);
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
