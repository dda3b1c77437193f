//! The two functions between this crate and `run.js`.

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Prints the UTF-8 text at this place in the module's memory.
    safe fn report(text: *const u8, length: usize);
}

#[unsafe(no_mangle)]
extern "C" fn run() -> usize {
    // A panic only traps here, and its message would be lost.
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        report(message.as_ptr(), message.len());
    }));
    crate::run()
}
