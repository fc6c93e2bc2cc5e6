// What the OSD counts in fields: the highlight's timeout and the alternation of screens.
module lm1238_timers (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       abort_i,
    input  logic       field_i,
    input  logic       cntl_written_i,
    input  logic [2:0] cntl_i,
    input  logic [1:0] aso_i,
    input  logic [3:0] alt_i,
    output logic [2:0] cntl_o,       // for a field that starts now
    output logic [2:0] cntl_next_o,  // as a read sees it
    output logic [1:0] screen_o      // for a field that starts now
);
  localparam logic [2:0] CntlPlain = 3'b001;

  logic [4:0] highlighted_q;
  logic expired_q, expired, highlight_field;

  assign highlight_field = field_i && cntl_i[2:1] != 2'b00;
  assign expired         = expired_q || (highlight_field && highlighted_q == 5'd31);
  assign cntl_o          = expired_q ? CntlPlain : cntl_i;
  assign cntl_next_o     = expired ? CntlPlain : cntl_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      highlighted_q <= '0;
      expired_q     <= 1'b0;
    end else if (abort_i || cntl_written_i) begin
      highlighted_q <= '0;
      expired_q     <= 1'b0;
    end else if (highlight_field) begin
      highlighted_q <= highlighted_q + 5'd1;
      expired_q     <= expired;
    end
  end

  logic [6:0] shown_q;
  logic [1:0] screen_q, screen;
  logic advance;

  assign advance  = alt_i != '0 && shown_q >= {alt_i, 3'b000};
  assign screen   = !advance ? screen_q : screen_q == 2'd2 ? 2'd0 : screen_q + 2'd1;
  assign screen_o = aso_i == '0 ? screen : aso_i - 2'd1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      shown_q  <= '0;
      screen_q <= '0;
    end else if (abort_i) begin
      shown_q  <= '0;
      screen_q <= '0;
    end else if (field_i && alt_i != '0) begin
      shown_q  <= advance ? 7'd1 : shown_q + 7'd1;
      screen_q <= screen;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (rst_ni) begin
      three_screens : assert (screen_q != 2'd3);
    end
  end
`endif
endmodule
