//! Ways to look at a whole tree: to check it, and to draw it.

mod dot;
mod validate;
