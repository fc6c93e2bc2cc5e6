// Starts reset at once and ends it two clocks late, in step with the pins leaving pin_sync.
module reset_sync (
    input  logic clk_i,
    input  logic rst_ni,
    output logic rst_no
);
  logic [1:0] released_q;

  // Some simulators give a reset that starts low no falling edge, so released_q is random until a clock.
  assign rst_no = released_q[1] && rst_ni;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) released_q <= '0;
    else released_q <= {released_q[0], 1'b1};
  end
endmodule
