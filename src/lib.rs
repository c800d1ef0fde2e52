//! A persistent interval index for one writer and many readers.
