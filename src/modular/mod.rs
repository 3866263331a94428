//! Arithmetic modulo word-size primes, and the way back to the integers.
