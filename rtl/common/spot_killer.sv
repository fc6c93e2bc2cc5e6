// Remembers a low supply until power is cycled.
module spot_killer (
    input  logic clk_i,
    input  logic rst_ni,
    input  logic vcc_low_i,
    output logic killed_o
);
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) killed_o <= 1'b0;
    else if (vcc_low_i) killed_o <= 1'b1;
  end
endmodule
