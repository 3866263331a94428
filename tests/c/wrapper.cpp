// The C++ header: values, operators, ranges, containers, exceptions and contexts.
#include "sturm.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <sstream>
#include <thread>
#include <unordered_set>

#include "check.h"

using sturm::Interval;
using sturm::Poly;
using sturm::Real;

#define THROWS(expression, code, cause) \
    try { \
        (void)(expression); \
        CHECK(false); \
    } catch (const sturm::Error &error) { \
        CHECK(error.status() == (code) && strstr(error.what(), cause)); \
    }

template <class T> static std::string shown(const T &value) {
    std::ostringstream stream;
    stream << value;
    return stream.str();
}

static_assert(std::is_nothrow_move_constructible_v<Real> && std::is_nothrow_move_assignable_v<Poly>);
static_assert(!std::is_convertible_v<Real, double> && !std::is_constructible_v<Real, long double>);
static_assert(!std::is_constructible_v<Real, char> && !std::is_constructible_v<Poly, wchar_t>);

static void infinite_ends() {
    const Poly p("x^3 - x");
    CHECK(p.count_roots({0, INFINITY}) == 2 && p.count_roots({-HUGE_VAL, 0, true, false}) == 1);
    CHECK(shown(Interval(-INFINITY, INFINITY)) == "(-inf, inf)");
    THROWS(p.count_roots({INFINITY, 0}), STURM_ERR_ARGUMENT, "reversed");
    THROWS(p.count_roots({0, NAN}), STURM_ERR_ARGUMENT, "");
}

static void numbers() {
    const Real two = sqrt(Real(2)), three("sqrt(3)");
    CHECK(two * two == 2 && 1 / two == two / 2 && -two < 0 && abs(-two) == two && Real() == 0);
    CHECK(pow(two + three, 2) == 5 + 2 * sqrt(Real(6)) && pow(two, -2) == 0.5 && nth_root(Real(-8), 3) == -2);
    CHECK(floor(three) == 1 && ceil(three) == 2 && !two.is_rational() && (two - two).is_rational());
    CHECK(static_cast<double>(two) == std::sqrt(2.0) && two != std::sqrt(2.0) && two.to_decimal(5) == "1.4142");
    CHECK(Real(0.1) > Real("0.1") && Real(UINT64_MAX) == Real("2^64 - 1") && Real(INT64_MIN) == Real("-2^63"));
    CHECK((two + three).minimal_polynomial() == Poly("x^4 - 10x^2 + 1"));
    CHECK(shown(Real(10) / 12) == "5/6" && Real(shown(two)) == two);

    Real sum = two;
    sum += 1, sum *= sum, sum -= 3, sum /= 2;
    CHECK(sum == two && two >= sum && two <= sum);
}

static void containers() {
    const Real two("sqrt(2)"), nearly = two + Real("10^-40");
    std::vector<Real> list{nearly, 2, two, -1, Real("sqrt(8)/2")};
    std::sort(list.begin(), list.end());
    CHECK((list == std::vector<Real>{-1, two, two, nearly, 2}));
    std::map<Real, int> tally;
    for (const Real &x : list) tally[x]++;
    CHECK(tally.size() == 4 && tally[two] == 2);
    CHECK(std::unordered_set<Real>(list.begin(), list.end()).size() == 4);
}

static void polynomials() {
    const Poly x{0, 1}, p = (x * x - 2) * pow(x - 1, 3);
    CHECK(p == Poly{"(x^2 - 2)(x - 1)^3"} && p != x && p.degree() == 5 && Poly().degree() == -1 && p[0] == 2);
    CHECK(Poly(std::vector<double>{0.5, 2}) == Real("1/2") + 2 * x && shown(-x + 1) == "-x + 1");
    CHECK(p(2) == 2 && p.sign_at(Real("sqrt(2)")) == 0 && gcd(p, p.derivative()) == pow(x - 1, 2));
    CHECK(p / (x - 3) * (x - 3) + p % (x - 3) == p && p.compose(x + 1)(0) == 0);
    CHECK(Poly("x^2 - 2").discriminant() == 8 && resultant(x - 3, x * x - 2) == 7);

    const sturm::Factors found = (6 * p).factor();
    CHECK(found.content == 6 && found.factors.size() == 2 && found.factors[0] == std::pair(x - 1, size_t{3}));
    CHECK(p.squarefree().factors[0].first == x * x - 2);

    const sturm::Chain chain(Poly("x^3 - 2x - 5"), STURM_CHAIN_EUCLID);
    CHECK(chain.size() == 4 && chain[1] == 3 * x * x - 2);
    CHECK(chain.variations(2) - chain.variations(3) == 1 && chain.count_roots({0, 2}) == 0);
}

static void roots() {
    const Poly p("(x^2 - 2)(x - 1)^3");
    const sturm::Roots all = p.roots();
    CHECK(all.size() == 3 && all[1] == 1 && all.multiplicity(1) == 3 && std::is_sorted(all.begin(), all.end()));
    CHECK(std::accumulate(all.begin(), all.end(), Real(1), std::multiplies<>()) == -2);
    CHECK(*all.interval(2).lo < all[2] && all[2] < *all.interval(2).hi && all.interval(2).lo->is_rational());
    CHECK(p.count_roots({1, 2}) == 2 && p.count_roots({1, 2, false, true}) == 1);
    CHECK(p.count_roots_with_multiplicity({0, std::nullopt}) == 4 && p.roots({2, 3}).empty());
    CHECK(p.roots(Interval::parse("(-inf, 1)")).size() == 1 && shown(Interval::parse("[1/2,inf)")) == "[1/2, inf)");

    const auto set = sturm::solve("x^2 >= 4 and x < 3");
    CHECK(set.size() == 2 && shown(set[0]) == "(-inf, -2]" && shown(set[1]) == "[2, 3)");
    CHECK(sturm::solve_f64({-2, 0, 1}, 0) == std::vector<double>{std::sqrt(2.0)});
}

static void failures() {
    THROWS(Poly("x^"), STURM_ERR_PARSE, "");
    THROWS(Poly(std::string("x\0+1", 4)), STURM_ERR_PARSE, "NUL");
    THROWS(Real(1) / 0, STURM_ERR_DOMAIN, "");
    THROWS(Real(std::nan("")), STURM_ERR_ARGUMENT, "NaN");
    THROWS(Poly().roots(), STURM_ERR_DOMAIN, "zero");
    THROWS(Poly("x").roots()[1], STURM_ERR_ARGUMENT, "");
    THROWS(pow(Poly("x"), -1), STURM_ERR_ARGUMENT, "negative");
    THROWS(pow(Real(2), UINT64_MAX), STURM_ERR_ARGUMENT, "too large");
}

static void contexts() {
    const Poly p("x^2 - 2");
    sturm::Context ctx;
    THROWS(ctx.set_time_limit(-1), STURM_ERR_ARGUMENT, "time limit");
    ctx.set_memory_limit(1 << 20);
    {
        const sturm::Scope scope(ctx);
        THROWS(pow(p, 100000), STURM_ERR_LIMIT, "memory");
        ctx.cancel();
        THROWS(p.roots(), STURM_ERR_CANCELLED, "cancel");
        std::thread([&] { CHECK(p.count_roots() == 2); }).join();
    }
    CHECK(p.count_roots() == 2);

    ctx.reset();
    sturm_real *bound = nullptr;
    ctx.check(sturm_upper_bound(ctx.get(), p.get(), STURM_BOUND_NEWTON, &bound));
    CHECK(Real::adopt(bound) == 2);
}

int main() {
    numbers();
    infinite_ends();
    containers();
    polynomials();
    roots();
    failures();
    contexts();
}
