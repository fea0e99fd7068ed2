//! The engines of the Finanziamenti assignment.

pub mod engines;
mod text;
