//! Reading and writing expressions and files.
