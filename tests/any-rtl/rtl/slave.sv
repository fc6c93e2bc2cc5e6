// Acknowledges every byte, `lag` clocks after SCL falls, and holds SCL for `hold` clocks meanwhile.
module slave (
    input  logic        clk,
    input  logic        rst,
    input  logic [15:0] lag,
    input  logic [15:0] hold,
    // 1: SDA is stuck low. 2: it sticks at the first acknowledge.
    input  logic [ 1:0] fault,
    input  logic        scl,
    input  logic        sda,
    output logic        sda_pull,
    output logic        scl_pull,
    output logic        sda_pull_n,
    output logic        scl_pull_n
);
  logic scl_q, sda_q, stuck_q;
  logic [3:0] falls_q;
  logic [15:0] age_q;

  assign sda_pull   = fault == 2'd1 || stuck_q || (falls_q == 4'd9 && age_q >= lag);
  assign scl_pull   = falls_q == 4'd9 && age_q < hold;
  assign sda_pull_n = !sda_pull;
  assign scl_pull_n = !scl_pull;

  always_ff @(posedge clk) begin
    {scl_q, sda_q} <= {scl, sda};
    age_q   <= scl_q && !scl ? '0 : age_q + 16'(age_q != '1);
    stuck_q <= !rst && fault == 2'd2 && sda_pull;
    if (rst || (scl && scl_q && sda_q != sda)) falls_q <= '0;
    else if (scl_q && !scl) falls_q <= falls_q == 4'd9 ? 4'd1 : falls_q + 4'd1;
  end
endmodule
