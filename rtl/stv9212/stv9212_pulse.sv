// A clamp pulse of 4, 8, 12 or 16 clocks.
module stv9212_pulse (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       trigger_i,
    input  logic [1:0] width_i,
    output logic       pulse_o
);
  logic [3:0] left_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      pulse_o <= 1'b0;
      left_q  <= '0;
    end else if (trigger_i) begin
      pulse_o <= 1'b1;
      left_q  <= {width_i, 2'b11};
    end else if (left_q != '0) begin
      left_q <= left_q - 4'd1;
    end else begin
      pulse_o <= 1'b0;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (rst_ni) begin
      counts_only_in_a_pulse : assert (pulse_o || left_q == '0);
    end
  end
`endif
endmodule
