`timescale 1ns / 1ns
`include "limits.svh"
`ifndef GREETING
`define GREETING ""
`endif
// System tasks, assertions and unknown values.
module tasks (
    input  logic        clk,
    input  logic        rst,
    input  logic [ 2:0] command,
    input  logic        busy,
    output logic [63:0] stamp,
    output logic [ 1:0] state,
    output logic [31:0] unknown,
    output logic [31:0] draws,
    output logic [31:0] other_draws,
    output logic [ 7:0] level,
    output logic [ 7:0] rom_word,
    output logic [31:0] depth
);
  logic [1:0] next, late_rst_q;
  logic [7:0] rom[2];
  logic [63:0] since;
  logic bad_reset;
  string file;

  initial begin
    $dumpfile("never_written.vcd");
    $dumpvars;
    if ($value$plusargs("depth=%d", depth) == 0) depth = 4;
    if ($value$plusargs("rom=%s", file) != 0) $readmemh(file, rom);
    bad_reset = $test$plusargs("bad_reset") != 0;
    depth_is_legal : assert (depth != 0);
  end
  assign rom_word = rom[1];

  // Correct, but state 3 is possible at power-up, and the reset arrives two clocks late.
  always_comb begin
    next = state;
    /* verilator lint_off CASEINCOMPLETE */
    unique case (state)
      2'd0: next = 2'd1;
      2'd1: next = 2'd2;
      2'd2: next = 2'd0;
    endcase
    /* verilator lint_on CASEINCOMPLETE */
  end

  always_ff @(posedge clk) begin
    late_rst_q <= {late_rst_q[0], rst};
    state      <= late_rst_q[1] ? 2'd0 : next;
    level      <= rst ? 8'(bad_reset) : level + 8'(command == 3'd3);
    unknown    <= command == 3'd4 ? 'x : '0;
    draws      <= rst ? '0 : draws + $urandom;
    stamp      <= $time;
    if (rst && late_rst_q[1]) resets_to_empty : assert (level == '0);
    if (!busy) since <= $time;
    else if ($time - since > `LONGEST_BUSY) $error("busy for %0d ns", $time - since);
    if (command == 3'd1) $display("%s at level %0d", `GREETING, level);
    if (command == 3'd2) $warning("running hot");
    if (command == 3'd5) $error("gave up");
  end

  always_ff @(posedge clk) other_draws <= rst ? '0 : other_draws ^ $urandom_range(1000);

  final if (level != '0) $error("%0d items left", level);
endmodule
