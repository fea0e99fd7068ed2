//! Advice that names a command in a terminal, and a button or a picture in the page.

const fn where_it_is_read(terminal: &'static str, page: &'static str) -> &'static str {
    if cfg!(target_family = "wasm") {
        page
    } else {
        terminal
    }
}

pub const FIX: &str = where_it_is_read(
    "`finanziamenti check --fix` corrects this.",
    "Press Fix to correct this.",
);
pub const SEE_PREFERENCES: &str = where_it_is_read(
    "`finanziamenti run --trace` shows how each project's preference is worked out.",
    "The picture shows how each project's preference is worked out.",
);
pub const SEE_PICKS: &str = where_it_is_read(
    "`finanziamenti run --trace` shows every start, and the winner's picks with their rivals.",
    "The picture shows each pick with its rivals, from any start.",
);
pub const TEST_A_PROGRAM: &str = where_it_is_read(
    "To test a program, give this file to `finanziamenti stress`.",
    "This page runs no program. Save the input, run your program on it, and give what it prints.",
);
pub const TRY_MORE_INPUTS: &str = where_it_is_read(
    "this output alone shows no cause; `finanziamenti stress` tries your program on more inputs",
    "this output alone shows no cause; another input may show one",
);
pub const ONE_INPUT: &str = where_it_is_read(
    "`diff` takes one input, and then what a program printed for it.",
    "Run your program on it, and give what the program prints.",
);
pub const LOOK_FOR_A_CRASH: &str = where_it_is_read(
    "The program may have crashed. It then loses the last lines that it printed, so the crash may come later \
     than this. To find it, type `finanziamenti stress --from INPUT PROGRAM`.",
    "The program may have crashed. It then loses the last lines that it printed, so the crash may come later \
     than this. The command `finanziamenti stress --from INPUT PROGRAM` can find it.",
);

pub const SAVE_AS_CSV: &str = "Save the sheet as CSV, with one event in each row.";
