// Finds the starts of lines and fields, and measures each line for the pixel clock.
module lm1238_scan (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        free_run_i,
    input  logic        hflyback_i,  // rising edges
    input  logic        vflyback_i,
    output logic        line_o,
    output logic        field_o,
    output logic [10:0] length_o     // of the line that line_o ends
);
  localparam logic [10:0] FreeRunLine = 11'd1143;  // 42 kHz
  localparam logic [10:0] ShortestLine = 11'd400;  // keeps 352 pixels a clock or more apart

  logic [10:0] age_q;
  logic field_due_q;

  assign line_o   = free_run_i ? age_q >= FreeRunLine : hflyback_i;
  assign field_o  = line_o && (field_due_q || vflyback_i);
  assign length_o = age_q < ShortestLine ? ShortestLine : age_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      age_q       <= '1;
      field_due_q <= 1'b0;
    end else begin
      field_due_q <= !line_o && (field_due_q || vflyback_i);
      if (line_o) age_q <= 11'd1;
      else if (age_q != '1) age_q <= age_q + 11'd1;
    end
  end
endmodule
