//! The RTL that the tests of the bench run on.

neckboard_bench::include_top!(pub mod toy = "toy");
neckboard_bench::include_top!(pub mod falling = "falling");
neckboard_bench::include_top!(pub mod latching = "latching");
neckboard_bench::include_top!(pub mod faulty_lm1269 = "faulty_lm1269");
neckboard_bench::include_top!(pub mod faulty_lm1238 = "faulty_lm1238");
