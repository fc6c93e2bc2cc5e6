// Brings pins into the clock domain.
//
// State is updated from now_o. Outputs are decoded from was_o, which changes on the same clock
// as that state, so a pin and its effects never race each other to an output.
module pin_sync #(
    parameter int unsigned Width = 1
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic [Width-1:0] pins_i,
    output logic [Width-1:0] now_o,
    output logic [Width-1:0] was_o
);
  logic [Width-1:0] first_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      first_q <= '0;
      now_o   <= '0;
      was_o   <= '0;
    end else begin
      first_q <= pins_i;
      now_o   <= first_q;
      was_o   <= now_o;
    end
  end
endmodule
