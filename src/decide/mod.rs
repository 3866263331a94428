//! Questions over the line or a parameter.
