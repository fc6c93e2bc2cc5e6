// It has no clock.
module adder (
    input  logic [7:0] a,
    input  logic [7:0] b,
    input  logic       carry,
    output logic [8:0] sum
);
  assign sum = {1'b0, a} + {1'b0, b} + {8'b0, carry};
endmodule
