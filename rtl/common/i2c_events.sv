// Turns SCL and SDA into clock edges, STARTs and STOPs.
module i2c_events #(
    parameter int unsigned ClockMhz = 12
) (
    input  logic clk_i,
    input  logic rst_ni,
    input  logic scl_i,
    input  logic sda_i,
    output logic sda_o,
    output logic rise_o,
    output logic fall_o,
    output logic start_o,
    output logic stop_o
);
  // One more sample than a 50 ns spike can cover.
  localparam int unsigned Samples = 50 * ClockMhz / 1000 + 2;
  // SDA may move up to 300 ns before SCL falls and still be data, so a condition waits that long.
  localparam int unsigned HoldClocks = (300 * ClockMhz + 999) / 1000;
  localparam int unsigned HoldWidth = $clog2(HoldClocks + 1);

  logic scl, scl_change, sda_change, condition;
  logic [HoldWidth-1:0] hold_q;

  i2c_filter #(.Samples(Samples)) u_scl (
      .clk_i, .rst_ni, .line_i(scl_i), .level_o(scl), .change_o(scl_change)
  );
  i2c_filter #(.Samples(Samples)) u_sda (
      .clk_i, .rst_ni, .line_i(sda_i), .level_o(sda_o), .change_o(sda_change)
  );

  assign rise_o    = scl_change && scl;
  assign fall_o    = scl_change && !scl;
  assign condition = hold_q == HoldWidth'(1) && !scl_change && !sda_change;
  assign start_o   = condition && !sda_o;
  assign stop_o    = condition && sda_o;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) hold_q <= '0;
    else if (scl_change) hold_q <= '0;
    else if (sda_change && scl) hold_q <= HoldWidth'(HoldClocks);
    else if (hold_q != '0) hold_q <= hold_q - 1'b1;
  end
endmodule
