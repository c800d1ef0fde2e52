//! Edits and questions on a tree of byte strings, whose keys come from the input.

#![no_main]

#[path = "../../tests/model/twins.rs"]
mod twins;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let [seed, size, keys @ ..] = input {
        let stems = keys
            .split(|&byte| byte == 0xff)
            .map(|key| String::from_utf8_lossy(key).into());
        let mut history =
            twins::History::<_, false>::new(stems, String::into_bytes, u64::from(*seed));
        history.play(usize::from(*size % 64), *size >= 128);
    }
});
