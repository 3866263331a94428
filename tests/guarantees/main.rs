//! The promises of docs/guarantees.md, for every export of the header, on the shared library.
//!
//! Each test runs in a process of its own, which must print nothing. Arguments choose tests by name.
#![allow(unsafe_code)]

cfg_select! {
    all(target_os = "linux", target_env = "gnu", any(target_arch = "x86_64", target_arch = "aarch64")) => {
        mod arguments;
        mod call;
        mod heavy;
        mod inputs;
        mod library;
        mod probe;
        mod process;
        mod shapes;
        mod suite;
        use suite::main;
    }
    _ => {
        fn main() {
            println!("skipped: these tests need glibc on x86-64 or AArch64");
        }
    }
}
