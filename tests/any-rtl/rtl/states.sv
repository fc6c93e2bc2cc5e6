// An enum with gaps between its values, and a struct.
module states (
    input  logic clk,
    input  logic rst,
    output logic done
);
  typedef enum logic [2:0] {
    Idle,
    Busy = 3'd5,
    Done
  } state_e;
  typedef struct packed {
    logic [1:0] mode;
    logic       enable;
  } control_t;

  state_e   state_q;
  control_t control_q;
  assign done = state_q == Done && control_q.enable && control_q.mode != '0;

  always_ff @(posedge clk) begin
    state_q   <= rst ? Idle : state_q == Idle ? Busy : Done;
    control_q <= rst ? '0 : '{mode: 2'd2, enable: 1'b1};
  end
endmodule
