// Every way of using one clock but its rise alone.
module clock_tree (
    input  logic       clk,
    input  logic       rst_n,
    input  logic       enable,
    input  logic [3:0] d,
    output logic [3:0] on_fall,
    output logic [7:0] gated_count,
    output logic [7:0] synced_count,
    output logic [7:0] half_count,
    output logic       half,
    output logic       forwarded,
    output logic       inverted,
    output logic [3:0] both_edges
);
  logic open, synced_rst_n;
  logic [3:0] on_rise;
  always_latch if (!clk) open = enable;
  assign forwarded  = clk & open;
  assign inverted   = !clk & enable;
  assign both_edges = clk ? on_rise : on_fall;

  always_ff @(negedge clk) on_fall <= d;
  always_ff @(posedge clk) on_rise <= d;

  // The gate is shut in reset, so these two have only their reset's edge.
  always_ff @(posedge forwarded or negedge rst_n) gated_count <= !rst_n ? '0 : gated_count + 8'd1;
  always_ff @(posedge forwarded or negedge synced_rst_n) synced_count <= !synced_rst_n ? '0 : synced_count + 8'd1;
  always_ff @(posedge clk or negedge rst_n) synced_rst_n <= rst_n;

  always_ff @(posedge clk or negedge rst_n) half <= rst_n && !half;
  always_ff @(posedge half or negedge rst_n) half_count <= !rst_n ? '0 : half_count + 8'd1;
endmodule
