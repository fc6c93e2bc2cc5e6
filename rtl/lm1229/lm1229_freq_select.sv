// Table 1: the three-state FREQ pins choose the free-run line, and with it the capture range.
module lm1229_freq_select (
    input  logic [ 1:0] freq1_i,
    input  logic [ 1:0] freq2_i,
    output logic [ 9:0] divider_o,
    output logic [12:0] shortest_o,  // eight lines at 6 % above the free-run frequency
    output logic [12:0] longest_o    // and at 6 % below
);
  function automatic logic [35:0] format(input int unsigned divider);
    format = {10'(divider), 13'((800 * divider + 105) / 106), 13'(800 * divider / 94)};
  endfunction

  logic [35:0] chosen;

  // Bit 1 of a pin means floating.
  always_comb begin
    casez ({freq1_i, freq2_i})
      4'b00_00: chosen = format(427);
      4'b00_1?: chosen = format(382);
      4'b00_01: chosen = format(355);
      4'b01_00: chosen = format(317);
      4'b01_1?: chosen = format(266);
      4'b01_01: chosen = format(250);
      default:  chosen = format(764);
    endcase
  end

  assign {divider_o, shortest_o, longest_o} = chosen;
endmodule
