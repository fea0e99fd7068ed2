//! What the commands need to know of files and folders, whoever made them.

pub mod folder;
pub mod litter;
pub mod seal;
