// Imports from C++ and from Rust, and exports.
module dpi (
    input  logic clk,
    input  int   x,
    output int   half,
    output int   scaled
);
  import "DPI-C" function int halve_in_rust(input int value);
  import "DPI-C" context function int scale_in_cpp(input int value);
  export "DPI-C" function get_gain;
  export "DPI-C" function swap_gain;

  int gain;
  initial gain = 3;

  function int get_gain();
    return gain;
  endfunction

  function void swap_gain(input int new_gain, output int old_gain);
    old_gain = gain;
    gain = new_gain;
  endfunction

  always_ff @(posedge clk) begin
    half   <= halve_in_rust(x);
    scaled <= scale_in_cpp(x);
  end
endmodule
