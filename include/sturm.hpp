// libsturm for C++17: values, operators and exceptions over sturm.h, which documents each call.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Real, Poly and Chain are immutable: a copy costs a reference count, and threads may share them. A call that
// fails throws sturm::Error. Coefficients are ascending. get() and adopt() lead to and from the rest of the C
// interface.
#ifndef STURM_HPP
#define STURM_HPP

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <limits>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "sturm.h"

namespace sturm {

/// A failed call. what() names the cause, and status() is a STURM_ERR constant.
class Error : public std::runtime_error {
public:
    Error(sturm_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    sturm_status status() const noexcept { return status_; }

private:
    sturm_status status_;
};

/// Limits and cancellation, for the calls of one thread at a time. A Scope puts it in force.
class Context {
public:
    Context() : handle_(sturm_ctx_new()) {}
    Context(const Context &) = delete;
    Context &operator=(const Context &) = delete;
    ~Context() { sturm_ctx_free(handle_); }

    void set_time_limit(double seconds) { check(sturm_ctx_set_time_limit(handle_, seconds)); }
    void set_memory_limit(std::size_t bytes) { check(sturm_ctx_set_memory_limit(handle_, bytes)); }
    void set_threads(std::size_t threads) { check(sturm_ctx_set_threads(handle_, threads)); }
    /// Safe from any thread and from a signal handler. It lasts until reset().
    void cancel() noexcept { sturm_ctx_cancel(handle_); }
    void reset() noexcept { sturm_ctx_reset(handle_); }

    sturm_ctx *get() const noexcept { return handle_; }
    /// Throws if a C call on this context failed.
    void check(sturm_status status) const {
        if (status != STURM_OK) throw Error(status, sturm_ctx_message(handle_));
    }

private:
    sturm_ctx *handle_;
};

namespace detail {

inline thread_local Context *current = nullptr;

template <class F, class... Args> void call(F function, Args... args) {
    std::optional<Context> defaults;
    Context &ctx = current ? *current : defaults.emplace();
    ctx.check(function(ctx.get(), args...));
}

/// The last output of a C call.
template <class T, class F, class... Args> T out(F function, Args... args) {
    T result{};
    call(function, args..., &result);
    return result;
}

template <class H, void (*Free)(H *)> class Handle {
public:
    const H *get() const noexcept { return handle_.get(); }

protected:
    struct Adopted { H *handle; };
    explicit Handle(Adopted adopted) : handle_(adopted.handle, Free) {}
    template <class F, class... Args> static Adopted make(F function, Args... args) {
        return {out<H *>(function, args...)};
    }

private:
    std::shared_ptr<H> handle_;
};

template <class H> using Owned = std::unique_ptr<H, void (*)(H *)>;

template <class F, class... Args> std::string text(F function, Args... args) {
    return Owned<char>(out<char *>(function, args...), sturm_string_free).get();
}

inline const char *c_text(const std::string &text) {
    if (text.find('\0') != std::string::npos) throw Error(STURM_ERR_PARSE, "the text holds a NUL");
    return text.c_str();
}

template <class T, class... Others> inline constexpr bool is_any = (std::is_same_v<T, Others> || ...);

/// The built-in numbers that convert with no loss. A character is not one: '5' would be 53.
template <class T>
inline constexpr bool is_number =
    is_any<T, float, double, signed char, short, int, long, long long, unsigned char, unsigned short, unsigned,
           unsigned long, unsigned long long>;

} // namespace detail

/// While it lives, this thread's calls, operators included, run under the context. Scopes nest.
class Scope {
public:
    explicit Scope(Context &ctx) noexcept : outer_(std::exchange(detail::current, &ctx)) {}
    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;
    ~Scope() { detail::current = outer_; }

private:
    Context *outer_;
};

class Poly;

/// An exact real number, rational or algebraic.
class Real : public detail::Handle<sturm_real, sturm_real_free> {
public:
    Real() : Real(0) {}
    /// An integer, or the exact value of a double: 0.1 is not 1/10.
    template <class T, std::enable_if_t<detail::is_number<T>, int> = 0>
    Real(T value) : Handle(convert(value)) {}
    /// "5/6", "0.1", "1 + sqrt(2)" or "root(x^3 - 2, 1)".
    explicit Real(const std::string &text) : Handle(make(sturm_real_parse, detail::c_text(text))) {}
    /// Takes over a handle from the C interface.
    static Real adopt(sturm_real *handle) { return Real(Adopted{handle}); }

    int sign() const { return detail::out<std::int32_t>(sturm_real_sign, get()); }
    int compare(const Real &other) const {
        return detail::out<std::int32_t>(sturm_real_cmp, get(), other.get());
    }
    bool is_rational() const { return detail::out<std::int32_t>(sturm_real_is_rational, get()) != 0; }
    Poly minimal_polynomial() const;
    double to_double() const { return detail::out<double>(sturm_real_to_f64, get()); }
    explicit operator double() const { return to_double(); }
    std::string to_decimal(std::size_t digits) const {
        return detail::text(sturm_real_to_decimal, get(), digits);
    }
    std::string to_string() const { return detail::text(sturm_real_to_string, get()); }

    friend Real operator+(const Real &a, const Real &b) { return of(sturm_real_add, a.get(), b.get()); }
    friend Real operator-(const Real &a, const Real &b) { return of(sturm_real_sub, a.get(), b.get()); }
    friend Real operator*(const Real &a, const Real &b) { return of(sturm_real_mul, a.get(), b.get()); }
    friend Real operator/(const Real &a, const Real &b) { return of(sturm_real_div, a.get(), b.get()); }
    Real operator-() const { return of(sturm_real_neg, get()); }
    Real &operator+=(const Real &other) { return *this = *this + other; }
    Real &operator-=(const Real &other) { return *this = *this - other; }
    Real &operator*=(const Real &other) { return *this = *this * other; }
    Real &operator/=(const Real &other) { return *this = *this / other; }

    friend bool operator==(const Real &a, const Real &b) { return a.compare(b) == 0; }
    friend bool operator!=(const Real &a, const Real &b) { return a.compare(b) != 0; }
    friend bool operator<(const Real &a, const Real &b) { return a.compare(b) < 0; }
    friend bool operator<=(const Real &a, const Real &b) { return a.compare(b) <= 0; }
    friend bool operator>(const Real &a, const Real &b) { return a.compare(b) > 0; }
    friend bool operator>=(const Real &a, const Real &b) { return a.compare(b) >= 0; }

    friend Real abs(const Real &x) { return of(sturm_real_abs, x.get()); }
    friend Real sqrt(const Real &x) { return of(sturm_real_sqrt, x.get()); }
    friend Real floor(const Real &x) { return of(sturm_real_floor, x.get()); }
    friend Real ceil(const Real &x) { return of(sturm_real_ceil, x.get()); }
    friend Real nth_root(const Real &x, std::uint64_t n) { return of(sturm_real_nth_root, x.get(), n); }
    // A template, so that pow(x, 0.5) is refused and not truncated.
    template <class T, std::enable_if_t<std::is_integral_v<T>, int> = 0> friend Real pow(const Real &x, T n) {
        if (Real(n) > INT64_MAX) throw Error(STURM_ERR_ARGUMENT, "the exponent is too large");
        return of(sturm_real_pow, x.get(), static_cast<std::int64_t>(n));
    }

    /// The exact text, which the constructor reads back.
    friend std::ostream &operator<<(std::ostream &stream, const Real &x) { return stream << x.to_string(); }

private:
    explicit Real(Adopted adopted) : Handle(adopted) {}
    template <class F, class... Args> static Real of(F function, Args... args) {
        return Real(make(function, args...));
    }
    template <class T> static Adopted convert(T value) {
        if constexpr (std::is_floating_point_v<T>) {
            return make(sturm_real_from_f64, static_cast<double>(value));
        } else if constexpr (std::is_signed_v<T>) {
            return make(sturm_real_from_i64, static_cast<std::int64_t>(value));
        } else {
            const std::uint64_t limb = value;
            const sturm_integer integer{&limb, 1, 1};
            return make(sturm_real_from_limbs, &integer, nullptr);
        }
    }
};

namespace detail {

/// An end of an interval, on the side of this sign: a number, std::nullopt, or that side's infinity.
template <int Side> struct End {
    std::optional<Real> value;

    End(std::nullopt_t = std::nullopt) {}
    End(Real x) : value(std::move(x)) {}
    End(std::optional<Real> x) : value(std::move(x)) {}
    template <class T, std::enable_if_t<is_number<T>, int> = 0> End(T x) {
        const double outward = Side * static_cast<double>(x), infinity = std::numeric_limits<double>::infinity();
        if (outward == -infinity) throw Error(STURM_ERR_ARGUMENT, "the interval is reversed");
        if (outward != infinity) value = Real(x);
    }
};

} // namespace detail

/// Part of the line: {} is all of it, {0, 1} is closed, and an end may be missing or infinite.
struct Interval {
    std::optional<Real> lo, hi;
    bool lo_closed, hi_closed;

    Interval() : Interval(std::nullopt, std::nullopt) {}
    Interval(detail::End<-1> from, detail::End<1> to, bool from_closed = true, bool to_closed = true)
        : lo(std::move(from.value)), hi(std::move(to.value)), lo_closed(lo && from_closed),
          hi_closed(hi && to_closed) {}
    /// "[0, 1)" or "(sqrt(2), inf)".
    static Interval parse(const std::string &text);

    friend std::ostream &operator<<(std::ostream &stream, const Interval &i) {
        return stream << (i.lo_closed ? "[" : "(") + (i.lo ? i.lo->to_string() : "-inf") + ", " +
                             (i.hi ? i.hi->to_string() : "inf") + (i.hi_closed ? "]" : ")");
    }
};

namespace detail {

template <class F, class... Args> Real real(F function, Args... args) {
    return Real::adopt(out<sturm_real *>(function, args...));
}

/// out() for a call whose last inputs are lo, hi and flags.
template <class T, class F, class... Args>
T within(const Interval &i, std::uint32_t flags, F function, Args... args) {
    flags |= (i.lo_closed ? 0u : STURM_OPEN_LO) | (i.hi_closed ? 0u : STURM_OPEN_HI);
    return out<T>(function, args..., i.lo ? i.lo->get() : nullptr, i.hi ? i.hi->get() : nullptr, flags);
}

template <class F, class... Args> Interval interval(F function, Args... args) {
    sturm_real *lo = nullptr, *hi = nullptr;
    const auto flags = out<std::uint32_t>(function, args..., &lo, &hi);
    Owned<sturm_real> upper(hi, sturm_real_free);
    const auto end = [](sturm_real *x) { return x ? std::optional<Real>(Real::adopt(x)) : std::nullopt; };
    auto from = end(lo);
    return {std::move(from), end(upper.release()), !(flags & STURM_OPEN_LO), !(flags & STURM_OPEN_HI)};
}

} // namespace detail

inline Interval Interval::parse(const std::string &text) {
    return detail::interval(sturm_interval_parse, detail::c_text(text));
}

/// Distinct real roots, ascending: a random-access range of Real.
class Roots {
public:
    using value_type = Real;
    using const_iterator = std::vector<Real>::const_iterator;
    using iterator = const_iterator;

    /// Takes over a handle from the C interface.
    static Roots adopt(sturm_roots *handle) { return Roots(handle); }
    const sturm_roots *get() const noexcept { return handle_.get(); }

    iterator begin() const noexcept { return values_.begin(); }
    iterator end() const noexcept { return values_.end(); }
    std::size_t size() const noexcept { return values_.size(); }
    bool empty() const noexcept { return values_.empty(); }
    /// Root i, from 0. An index out of range throws.
    Real operator[](std::size_t i) const { return detail::real(sturm_roots_get, get(), i); }
    std::size_t multiplicity(std::size_t i) const {
        return detail::out<std::size_t>(sturm_roots_multiplicity, get(), i);
    }
    /// A closed interval with rational ends that holds root i and no other.
    Interval interval(std::size_t i) const {
        return detail::interval(
            [&](sturm_ctx *ctx, sturm_real **lo, sturm_real **hi, std::uint32_t *) {
                return sturm_roots_interval(ctx, get(), i, lo, hi);
            });
    }

private:
    explicit Roots(sturm_roots *handle) : handle_(handle, sturm_roots_free) {
        for (std::size_t i = 0; i < sturm_roots_len(handle); i++) values_.push_back((*this)[i]);
    }
    std::shared_ptr<sturm_roots> handle_;
    std::vector<Real> values_;
};

struct Factors;

/// A polynomial with exact rational coefficients.
class Poly : public detail::Handle<sturm_poly, sturm_poly_free> {
public:
    Poly() : Poly(0) {}
    /// A constant.
    template <class T, std::enable_if_t<detail::is_number<T> || std::is_same_v<T, Real>, int> = 0>
    Poly(const T &constant) : Poly(std::vector<Real>{Real(constant)}) {}
    /// Ascending coefficients: Poly{-2, 0, 1} is x^2 - 2.
    Poly(std::initializer_list<Real> coeffs) : Poly(std::vector<Real>(coeffs)) {}
    template <class T>
    explicit Poly(const std::vector<T> &coeffs) : Handle(convert({coeffs.begin(), coeffs.end()})) {}
    /// "x^3 - 2x - 5".
    explicit Poly(const std::string &text) : Handle(make(sturm_poly_parse, detail::c_text(text))) {}
    /// Takes over a handle from the C interface.
    static Poly adopt(sturm_poly *handle) { return Poly(Adopted{handle}); }

    /// -1 for the zero polynomial.
    std::int64_t degree() const noexcept { return sturm_poly_degree(get()); }
    /// The coefficient of x^power.
    Real operator[](std::size_t power) const { return detail::real(sturm_poly_coeff, get(), power); }
    Real operator()(const Real &x) const { return detail::real(sturm_poly_eval, get(), x.get()); }
    int sign_at(const Real &x) const { return detail::out<std::int32_t>(sturm_poly_sign_at, get(), x.get()); }
    Poly derivative() const { return of(sturm_poly_derivative, get()); }
    Poly compose(const Poly &inner) const { return of(sturm_poly_compose, get(), inner.get()); }
    Real discriminant() const { return detail::real(sturm_poly_discriminant, get()); }
    std::string to_string() const { return detail::text(sturm_poly_to_string, get()); }

    Roots roots(const Interval &i = {}) const {
        return Roots::adopt(detail::within<sturm_roots *>(i, 0, sturm_isolate_roots, get()));
    }
    std::size_t count_roots(const Interval &i = {}) const {
        return detail::within<std::size_t>(i, 0, sturm_count_roots, get());
    }
    std::size_t count_roots_with_multiplicity(const Interval &i = {}) const {
        return detail::within<std::size_t>(i, STURM_WITH_MULTIPLICITY, sturm_count_roots, get());
    }
    /// The irreducible factors over Q.
    Factors factor() const;
    Factors squarefree() const;

    friend Poly operator+(const Poly &a, const Poly &b) { return of(sturm_poly_add, a.get(), b.get()); }
    friend Poly operator-(const Poly &a, const Poly &b) { return of(sturm_poly_sub, a.get(), b.get()); }
    friend Poly operator*(const Poly &a, const Poly &b) { return of(sturm_poly_mul, a.get(), b.get()); }
    friend Poly operator/(const Poly &a, const Poly &b) { return div_rem(a, b).first; }
    friend Poly operator%(const Poly &a, const Poly &b) { return div_rem(a, b).second; }
    Poly operator-() const { return of(sturm_poly_neg, get()); }
    Poly &operator+=(const Poly &other) { return *this = *this + other; }
    Poly &operator-=(const Poly &other) { return *this = *this - other; }
    Poly &operator*=(const Poly &other) { return *this = *this * other; }
    Poly &operator/=(const Poly &other) { return *this = *this / other; }
    Poly &operator%=(const Poly &other) { return *this = *this % other; }
    friend bool operator==(const Poly &a, const Poly &b) {
        return detail::out<std::int32_t>(sturm_poly_equal, a.get(), b.get()) != 0;
    }
    friend bool operator!=(const Poly &a, const Poly &b) { return !(a == b); }

    friend std::pair<Poly, Poly> div_rem(const Poly &a, const Poly &b) {
        sturm_poly *quotient = nullptr;
        detail::Owned<sturm_poly> rest(
            detail::out<sturm_poly *>(sturm_poly_div_rem, a.get(), b.get(), &quotient), sturm_poly_free);
        return {adopt(quotient), adopt(rest.release())};
    }
    template <class T, std::enable_if_t<std::is_integral_v<T>, int> = 0> friend Poly pow(const Poly &p, T n) {
        if (Real(n).sign() < 0) throw Error(STURM_ERR_ARGUMENT, "a polynomial has no negative power");
        return of(sturm_poly_pow, p.get(), static_cast<std::uint64_t>(n));
    }
    friend Poly gcd(const Poly &a, const Poly &b) { return of(sturm_poly_gcd, a.get(), b.get()); }
    friend Real resultant(const Poly &a, const Poly &b) {
        return detail::real(sturm_poly_resultant, a.get(), b.get());
    }
    friend std::ostream &operator<<(std::ostream &stream, const Poly &p) { return stream << p.to_string(); }

private:
    explicit Poly(Adopted adopted) : Handle(adopted) {}
    template <class F, class... Args> static Poly of(F function, Args... args) {
        return Poly(make(function, args...));
    }
    static Adopted convert(const std::vector<Real> &coeffs) {
        std::vector<const sturm_real *> handles;
        for (const Real &coeff : coeffs) handles.push_back(coeff.get());
        return make(sturm_poly_from_reals, handles.data(), handles.size());
    }
    template <class F> Factors factors(F function) const;
};

inline Poly Real::minimal_polynomial() const {
    return Poly::adopt(detail::out<sturm_poly *>(sturm_real_minimal_polynomial, get()));
}

/// The content times each factor to its multiplicity.
struct Factors {
    Real content;
    std::vector<std::pair<Poly, std::size_t>> factors;
};

template <class F> Factors Poly::factors(F function) const {
    const detail::Owned<sturm_factors> list(detail::out<sturm_factors *>(function, get()),
                                            sturm_factors_free);
    Factors result{detail::real(sturm_factors_content, list.get()), {}};
    for (std::size_t i = 0; i < sturm_factors_len(list.get()); i++) {
        const auto multiplicity = detail::out<std::size_t>(sturm_factors_multiplicity, list.get(), i);
        result.factors.emplace_back(of(sturm_factors_get, list.get(), i), multiplicity);
    }
    return result;
}
inline Factors Poly::factor() const { return factors(sturm_poly_factor); }
inline Factors Poly::squarefree() const { return factors(sturm_poly_squarefree); }

/// A Sturm chain of a STURM_CHAIN kind.
class Chain : public detail::Handle<sturm_chain, sturm_chain_free> {
public:
    explicit Chain(const Poly &poly, std::uint32_t kind = STURM_CHAIN_SYLVESTER)
        : Handle(make(sturm_chain_new, poly.get(), kind)) {}
    /// Takes over a handle from the C interface.
    static Chain adopt(sturm_chain *handle) { return Chain(Adopted{handle}); }

    std::size_t size() const noexcept { return sturm_chain_len(get()); }
    Poly operator[](std::size_t i) const {
        return Poly::adopt(detail::out<sturm_poly *>(sturm_chain_get, get(), i));
    }
    std::size_t variations(const Real &x) const {
        return detail::out<std::size_t>(sturm_chain_variations, get(), x.get());
    }
    std::size_t count_roots(const Interval &i = {}) const {
        return detail::within<std::size_t>(i, 0, sturm_chain_count_roots, get());
    }

private:
    explicit Chain(Adopted adopted) : Handle(adopted) {}
};

/// The maximal intervals, ascending, on which a condition such as "x^2 > 2 and x < 3" holds.
inline std::vector<Interval> solve(const std::string &condition) {
    const detail::Owned<sturm_pieces> set(
        detail::out<sturm_pieces *>(sturm_solve_condition, detail::c_text(condition), 0u), sturm_pieces_free);
    std::vector<Interval> result;
    for (std::size_t i = 0; i < sturm_pieces_len(set.get()); i++)
        result.push_back(detail::interval(sturm_pieces_interval, set.get(), i));
    return result;
}

/// The distinct roots in [lo, hi], each correctly rounded. It allocates its result; sturm_solve_f64 does not.
inline std::vector<double> solve_f64(const std::vector<double> &coeffs,
                                     double lo = -std::numeric_limits<double>::infinity(),
                                     double hi = std::numeric_limits<double>::infinity()) {
    std::vector<double> roots(coeffs.size());
    roots.resize(detail::out<std::size_t>(sturm_solve_f64, coeffs.data(), coeffs.size(), lo, hi, roots.data(),
                                          nullptr));
    return roots;
}

} // namespace sturm

template <> struct std::hash<sturm::Real> {
    std::size_t operator()(const sturm::Real &x) const {
        return static_cast<std::size_t>(sturm::detail::out<std::uint64_t>(sturm_real_hash, x.get()));
    }
};

#endif
