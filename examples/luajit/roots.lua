-- Prints the real roots of a polynomial: luajit roots.lua "x^3 - 7x + 7"
local ffi = require("ffi")
ffi.cdef([[
typedef struct sturm_ctx sturm_ctx;
typedef struct sturm_poly sturm_poly;
typedef struct sturm_real sturm_real;
typedef struct sturm_roots sturm_roots;
sturm_ctx *sturm_ctx_new(void);
const char *sturm_ctx_message(const sturm_ctx *);
int32_t sturm_poly_parse(sturm_ctx *, const char *, sturm_poly **);
int32_t sturm_isolate_roots(sturm_ctx *, const sturm_poly *, const sturm_real *, const sturm_real *, uint32_t,
                            sturm_roots **);
size_t sturm_roots_len(const sturm_roots *);
int32_t sturm_roots_get(sturm_ctx *, const sturm_roots *, size_t, sturm_real **);
int32_t sturm_real_to_decimal(sturm_ctx *, const sturm_real *, size_t, char **);
int32_t sturm_real_to_f64(sturm_ctx *, const sturm_real *, double *);
void sturm_ctx_free(sturm_ctx *);
void sturm_poly_free(sturm_poly *);
void sturm_real_free(sturm_real *);
void sturm_roots_free(sturm_roots *);
void sturm_string_free(char *);
]])
-- Loaded globally, so that the library outlives the finalizers below.
ffi.load(ffi.os == "Linux" and "libsturm.so.0" or "sturm", true)
local C = ffi.C
local ctx = ffi.gc(C.sturm_ctx_new(), C.sturm_ctx_free)

local function check(status)
  if status ~= 0 then error(ffi.string(C.sturm_ctx_message(ctx)), 0) end
end

local function roots(text, digits)
  local out = { poly = ffi.new("sturm_poly *[1]"), roots = ffi.new("sturm_roots *[1]"),
    real = ffi.new("sturm_real *[1]"), text = ffi.new("char *[1]"), number = ffi.new("double[1]") }
  check(C.sturm_poly_parse(ctx, text, out.poly))
  local poly = ffi.gc(out.poly[0], C.sturm_poly_free)
  check(C.sturm_isolate_roots(ctx, poly, nil, nil, 0, out.roots))
  local found = ffi.gc(out.roots[0], C.sturm_roots_free)

  local list = {}
  for i = 1, tonumber(C.sturm_roots_len(found)) do
    check(C.sturm_roots_get(ctx, found, i - 1, out.real))
    local root = ffi.gc(out.real[0], C.sturm_real_free)
    check(C.sturm_real_to_f64(ctx, root, out.number))
    check(C.sturm_real_to_decimal(ctx, root, digits, out.text))
    list[i] = { decimal = ffi.string(out.text[0]), number = out.number[0] }
    C.sturm_string_free(out.text[0])
  end
  return list
end

local ok, result = pcall(roots, arg[1] or "x^3 - 7x + 7", 30)
if not ok then
  io.stderr:write(result, "\n")
  os.exit(2)
end
for _, root in ipairs(result) do
  print(string.format("%s %.17g", root.decimal, root.number))
end
