//! The codes of the errors that sanitizers find in a student's program.

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MemoryCode {
    pub name: &'static str,
    pub meaning: &'static str,
}

const fn code(name: &'static str, meaning: &'static str) -> MemoryCode {
    MemoryCode { name, meaning }
}

pub const OUT_OF_BOUNDS: MemoryCode =
    code("out-of-bounds", "The program reads or writes outside an array, or a block from `malloc`.");
pub const USE_AFTER_FREE: MemoryCode =
    code("use-after-free", "The program uses memory that `free` or `realloc` has taken back.");
pub const DOUBLE_FREE: MemoryCode = code("double-free", "The program frees the same memory twice.");
pub const INVALID_FREE: MemoryCode =
    code("invalid-free", "The program frees a pointer that `malloc` did not return.");
pub const DANGLING_POINTER: MemoryCode =
    code("dangling-pointer", "The program uses a local variable after its block has ended.");
pub const NULL_POINTER: MemoryCode = code("null-pointer", "The program follows a pointer that is NULL.");
pub const INVALID_POINTER: MemoryCode =
    code("invalid-pointer", "A pointer or an index leads outside the program's memory.");
pub const NEVER_SET: MemoryCode =
    code("never-set", "The program uses a variable or a field before it gives it a value.");
pub const STACK_OVERFLOW: MemoryCode =
    code("stack-overflow", "Local arrays or recursive calls need more stack than there is.");
pub const BAD_SIZE: MemoryCode =
    code("bad-size", "A function such as `malloc` or `memcpy` gets a negative or impossibly large size.");
pub const OVERLAP: MemoryCode =
    code("overlap", "A function such as `memcpy` or `strcpy` copies between two places that overlap.");
pub const OVERFLOW: MemoryCode =
    code("overflow", "The result of a calculation does not fit its signed type.");
pub const DIVISION_BY_ZERO: MemoryCode = code("division-by-zero", "The program divides an integer by zero.");
pub const UNDEFINED_BEHAVIOUR: MemoryCode =
    code("undefined-behaviour", "The program does something else whose result C leaves undefined.");

pub const ALL: [MemoryCode; 14] = [
    OUT_OF_BOUNDS,
    USE_AFTER_FREE,
    DOUBLE_FREE,
    INVALID_FREE,
    DANGLING_POINTER,
    NULL_POINTER,
    INVALID_POINTER,
    NEVER_SET,
    STACK_OVERFLOW,
    BAD_SIZE,
    OVERLAP,
    OVERFLOW,
    DIVISION_BY_ZERO,
    UNDEFINED_BEHAVIOUR,
];
