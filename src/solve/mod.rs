//! Roots of polynomials in doubles, with no handles.
