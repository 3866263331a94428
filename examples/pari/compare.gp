\\ Checks sturmroots against polrootsreal, and times both: gp -q -s 1G examples/pari/compare.gp
default(recover, 0);
read("examples/pari/sturm.gp");
setrand(1);

\\ polrootsreal does not promise its last bits.
check(ours, theirs) =
{
  if (#ours != #theirs, error(#ours, " roots, not ", #theirs));
  for (i = 1, #ours,
    if (abs(ours[i] - theirs[i]) > abs(theirs[i]) >> (getlocalbitprec() - 8), error("root ", i, " differs")));
}

\\ Milliseconds of CPU time for one call, averaged over at least 100 ms, and the answer.
timed(f, T) =
{
  my(start = getabstime(), calls = 0, answer);
  until (getabstime() - start >= 100, answer = f(T); calls++);
  [(getabstime() - start) / calls, answer];
}

race(name, T) =
{
  my([theirs, expected] = timed(polrootsreal, T), [ours, found] = timed(sturmroots, T));
  check(found, expected);
  printf("| %-24s | %5d | %16.3f | %14.3f | %7.1f |\n", name, #found, theirs, ours, theirs / ours);
}

dense(n, bits) = x^n + Pol(vector(n, i, random(2^bits) - 2^(bits - 1)));

print("| polynomial               | roots | polrootsreal, ms | sturmroots, ms |    lead |");
print("|--------------------------|------:|-----------------:|---------------:|--------:|");
race("x^3 - 7x + 7", x^3 - 7*x + 7);
race("random, degree 100", dense(100, 32));
race("random, degree 300", dense(300, 32));
race("Wilkinson 100, plus 1", prod(k = 1, 100, x - k) + 1);
race("Chebyshev 200", polchebyshev(200));
race("Laguerre 100", pollaguerre(100));
race("Mignotte 100", x^100 - 2*(101*x - 1)^2);
quit;
