//! Any bytes are read as a problem or refused with a message.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = etale::Problem::parse("file", bytes) {
        assert!(error.render().starts_with("error: "));
    }
});
