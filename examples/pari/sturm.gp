\\ Loads the plugin from the current directory.
install("sturmroots", "GDGp", , "./sturmgp.so");
addhelp(sturmroots, "sturmroots(T,{ab}): real roots of T in [a,b], with multiplicity, as by polrootsreal.");
