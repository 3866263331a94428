//! Someone else's Rust library, which needs the allocator and the unwinder of its own copy of the runtime.

#[unsafe(no_mangle)]
pub extern "C" fn other_catches_its_panic() -> i32 {
    std::panic::set_hook(Box::new(|_| {}));
    std::panic::catch_unwind(|| panic!("{:?}", vec![1, 2, 3])).is_err().into()
}
