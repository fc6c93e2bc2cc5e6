// Starts reset at once and ends it two clocks late, in step with the pins leaving pin_sync.
module reset_sync (
    input  logic clk_i,
    input  logic rst_ni,
    output logic rst_no
);
  logic first_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      first_q <= 1'b0;
      rst_no  <= 1'b0;
    end else begin
      first_q <= 1'b1;
      rst_no  <= first_q;
    end
  end
endmodule
