"""What the pages do not show of the examples: errors, hard input and interruption."""

import pytest
from conftest import CHECKOUT, Shell


@pytest.mark.parametrize(
    ("setup", "command"),
    [
        ("npm install --prefix examples/node", "node examples/node/roots.js"),
        ("true", "luajit examples/luajit/roots.lua"),
    ],
    ids=["node", "luajit"],
)
def test_script(shell: Shell, setup: str, command: str) -> None:
    shell(setup)
    assert shell(f"{command} 'x^2 + 1'") == ""
    assert [float(word) for word in shell(f"{command} '(4x − 1)²'").split()] == [0.25, 0.25]
    assert "polynomial is zero" in shell(f"{command} 0", status=2)


@pytest.fixture
def gp(shell: Shell) -> Shell:
    sources = f"examples/pari/plugin.c {CHECKOUT}/tests/hosts/gp_probe.c -Wl,--wrap=sturm_real_enclosure"
    shell(f"cc $CFLAGS -O2 -shared -fPIC {sources} $(pkg-config --cflags --libs sturm) -o sturmgp.so")
    # Blocks in malloc's cache would count as in use.
    uncached = "GLIBC_TUNABLES=glibc.malloc.tcache_count=0"
    return lambda script: shell(f"{uncached} gp -q -f -s 256M examples/pari/sturm.gp 2>&1", stdin=script)


def test_gp_plugin_rounds_correctly(gp: Shell) -> None:
    script = """
        setrand(2); wrong = 0; seen = 0;
        reference(T, ab) = localbitprec(2000); polrootsreal(T, ab);
        try(T, ab = [-oo, oo]) = {
          my(expected = reference(T, ab));
          foreach([64, 192], bits,
            localbitprec(bits);
            my(found = sturmroots(T, ab));
            seen += #found;
            wrong += #found != #expected || sum(i = 1, #found, found[i] != bitprecision(expected[i], bits)));
        }
        for (n = 1, 40, try((x^n + Pol(vector(n, i, random(2^100) - 2^99))) / 7));
        try(x^2 * (x^2 - 2)^3 * (3*x + 1)); try(x^3 - x, [0, 1]); try(x^3 - x, [-oo, -1/2]); try(x^2 + 1);
        try(x^2 - 3 * 2^5000); try(3 * 2^5000 * x^2 - 1); try(x^20 - 2 * (1001*x - 1)^2); try(Pol(5));
        print(wrong, " ", seen > 150);
        print(sturmroots(y^2 - 0.25, [0., 1]) == [1/2]~, " ", bitprecision(sturmroots(x^2 - 2)[1]));
    """
    assert gp(script) == "0 1\n1 128\n"


def test_gp_plugin_raises_gp_errors(gp: Shell) -> None:
    script = """
        kind(f) = iferr(f(), e, print1(errname(e), " "));
        kind(() -> sturmroots(0)); kind(() -> sturmroots(x + I)); kind(() -> sturmroots(x, 1));
        kind(() -> sturmroots(x, [2, 1])); print(#sturmroots(x^2 - 2));
    """
    assert gp(script).split() == ["e_MISC", "e_TYPE", "e_TYPE", "e_MISC", "2"]


def test_gp_alarm_stops_the_plugin(gp: Shell) -> None:
    script = """
        endless() = localbitprec(10^8); sturmroots(polchebyshev(400) + x);
        print(errname(alarm(1, endless())), " ", #sturmroots(x^2 - 2));
    """
    assert gp(script) == "e_ALARM 2\n"


GP_PROBE = """
    install("interrupt_at", "vL", , "./sturmgp.so"); install("heap_bytes", "l", , "./sturmgp.so");
    T = 3^100000 * (x^3 - 7*x + 7) + 1; expected = sturmroots(T);
"""


@pytest.mark.parametrize("reply", ["", "break\n"], ids=["no break loop", "break loop"])
def test_gp_interrupt_leaks_nothing(gp: Shell, reply: str) -> None:
    interrupted = f"interrupt_at(2); sturmroots(T);\n{reply}"
    output = gp(
        f"{GP_PROBE}default(breakloop, {int(bool(reply))});\n{interrupted}before = heap_bytes();\n"
        f'{5 * interrupted}print("\\n", heap_bytes() - before, " ", sturmroots(T) == expected);\n'
    )
    growth, is_right = output.split()[-2:]
    # One copy of T takes 60,000 bytes.
    assert output.count("user interrupt") == 6 and int(growth) < 30_000 and is_right == "1"


def test_gp_continues_from_the_break_loop(gp: Shell) -> None:
    go_on = ""
    lines = [
        "default(breakloop, 1);",
        "interrupt_at(2); found = sturmroots(T);",
        'print("inside: ", sturmroots(x^2 - 4) == [-2, 2]~); interrupt_at(3);',
        go_on,
        go_on,
        'print("\\n", found == expected);\n',
    ]
    output = gp(GP_PROBE + "\n".join(lines))
    assert output.count("user interrupt") == 2 and "inside: 1" in output and output.split()[-1] == "1"
