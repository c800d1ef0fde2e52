/// The outcome of a suite. A wrong answer is a panic instead.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
