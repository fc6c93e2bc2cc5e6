// Outputs that follow inputs within the cycle. The clock is used for its rise alone.
module mealy (
    input  logic       clk,
    input  logic       rst,
    // High for the one edge at which `press` first is.
    input  logic       press,
    output logic       pressed,
    output logic [7:0] presses,
    // High just after an edge that saw `press`, but at an edge only if `press` has stayed.
    output logic       held,
    // A one-word buffer that can take a word while it gives one.
    input  logic       put,
    input  logic [7:0] word_i,
    output logic       room,
    output logic       filled,
    output logic [7:0] word_o,
    input  logic       take,
    // A fault: the word changes on the clock before it can be taken.
    input  logic       spoil
);
  logic press_q;
  assign pressed = press && !press_q;
  assign held    = press && press_q;
  assign room    = take || !filled;

  always_ff @(posedge clk) begin
    press_q <= press;
    presses <= rst ? '0 : presses + 8'(pressed);
    if (rst) {filled, word_o} <= '0;
    else if (room) {filled, word_o} <= {put, word_i};
    else if (spoil) word_o <= ~word_o;
  end
endmodule
