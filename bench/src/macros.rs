//! The macros that need no parser of their own.

/// Includes what `verilator_sys::Build` generated for a top, as a module with `Pins` and `TOP`.
/// [`design!`](crate::design) does this itself, unless it is given such a module.
///
/// `include_top!(pub mod rtl = "counter");`
#[macro_export]
macro_rules! include_top {
    ($(#[$attribute:meta])* $visibility:vis mod $module:ident = $name:literal) => {
        $(#[$attribute])*
        $visibility mod $module {
            use $crate::verilator_sys;
            include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
        }
    };
}

/// Includes a map that `verilator_sys::Build::register_map` read, as a module with `MAP` and a constant for each
/// register and field.
///
/// `include_map!(pub mod map = "timer");`
#[macro_export]
macro_rules! include_map {
    ($(#[$attribute:meta])* $visibility:vis mod $module:ident = $name:literal) => {
        $(#[$attribute])*
        #[allow(dead_code)]
        $visibility mod $module {
            use $crate::registers::*;
            include!(concat!(env!("OUT_DIR"), "/", $name, ".map"));
        }
    };
}

/// The [`Suite`](crate::Suite) of this package's designs and scenarios. It takes the command that
/// messages tell users to type.
#[macro_export]
macro_rules! suite {
    ($program:expr) => {
        $crate::registry::suite(env!("CARGO_PKG_NAME"), $program)
    };
}

/// A `main` with the standard subcommands, for `cargo run -- run --seeds 100` and the like.
#[macro_export]
macro_rules! main {
    () => {
        fn main() -> ::std::process::ExitCode {
            $crate::suite!($crate::registry::CARGO_RUN).main()
        }
    };
}

/// Says which pin of a design is which field of a [`Model`](crate::model::Model)'s inputs and outputs.
///
/// ```text
/// wiring!(PinsOf<Fifo> => Queue,
///     inputs { push: push_i, word: word_i }
///     outputs { full: full_o, level: level_o within 1 }
/// );
/// ```
///
/// An output must have the model's value at that same edge, or `within` so many more, or exactly so many `after`
/// it. `outputs within 4 { … }` gives that to all. A pin may be an element, `data_i[0]`, or a view, `offset_i.signed()`.
#[macro_export]
macro_rules! wiring {
    (
        $pins:ty => $model:ty,
        inputs { $($input:ident: $input_pin:ident $([$input_index:literal])* $(.$input_view:ident())*),* $(,)? }
        outputs $($lag_of_all:ident $all:tt)? {
            $($output:ident: $output_pin:ident $([$output_index:literal])* $(.$output_view:ident())* $($lag:ident $clocks:expr)?),* $(,)?
        }
    ) => {
        const _: () = {
            use $crate::prelude::{Pin as _, Signal as _};
            type Inputs = <$model as $crate::model::Model>::Inputs;
            type Outputs = <$model as $crate::model::Model>::Outputs;
            use $crate::check::Lag;
            const LAG_OF_ALL: Lag = [$(Lag::$lag_of_all($all),)? Lag::within(0)][0];

            impl $crate::model::Wiring<$model> for $pins {
                fn input_ports(self) -> Vec<&'static $crate::verilator_sys::Port> {
                    vec![$(self.$input_pin $([$input_index])* $(.$input_view())*.port()),*]
                }

                #[inline]
                fn inputs(self) -> Inputs {
                    Inputs { $($input: self.$input_pin $([$input_index])* $(.$input_view())*.get()),* }
                }

                fn outputs(self) -> Outputs {
                    Outputs { $($output: self.$output_pin $([$output_index])* $(.$output_view())*.get().into()),* }
                }

                #[inline]
                fn expect(self, new: &Outputs, old: Option<&Outputs>, least_window: u64) {
                    $(if old.is_none_or(|old| old.$output != new.$output) {
                        let lag = [$(Lag::$lag($clocks),)? LAG_OF_ALL][0].widened_to(least_window);
                        $crate::check::expect_lagging(self.$output_pin $([$output_index])* $(.$output_view())*, new.$output, 0, lag);
                    })*
                }
            }
        };
    };
}
