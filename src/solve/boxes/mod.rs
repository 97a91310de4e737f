//! Every real root of a smooth system in a box, by branch and prune.
//!
//! A box is dropped where an enclosure shows that it holds no root, and a root is proved by Krawczyk's test. Doubles
//! come first, and software floats take over for just the boxes that need them.

mod edges;
mod model;
mod newton;
mod pruning;
mod roots;
mod search;

pub(super) use roots::roots_in_box;
