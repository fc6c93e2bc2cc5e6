// A 24C02-style EEPROM: 256 bytes in pages of 8, at address 0x50. A STOP starts the write of a page,
// during which it acknowledges nothing. It expects clean edges, with SDA held past SCL's fall.
module eeprom #(
    parameter int unsigned WriteClocks = 1000
) (
    input  logic clk_i,
    input  logic rst_ni,
    input  logic scl_i,
    input  logic sda_i,
    output logic sda_oe_o,
    input  logic wp_i       // write protect: data bytes get a NACK
);
  typedef enum logic [2:0] {StIdle, StAddress, StPointer, StWrite, StRead} state_e;

  state_e state_q;
  logic [7:0] memory[256], page_q[8];
  logic [7:0] shift_q, pointer_q, filled_q;
  logic [3:0] bits_q;
  logic [2:0] scl_q, sda_q;
  logic [31:0] busy_q;
  logic nack_q, rise, fall, start, stop;

  assign rise  = scl_q[2:1] == 2'b01;
  assign fall  = scl_q[2:1] == 2'b10;
  assign start = scl_q[2:1] == 2'b11 && sda_q[2:1] == 2'b10;
  assign stop  = scl_q[2:1] == 2'b11 && sda_q[2:1] == 2'b01;

  initial for (int i = 0; i < 256; i++) memory[i] = 8'hff;

  always_ff @(posedge clk_i) begin
    scl_q <= {scl_q[1:0], scl_i};
    sda_q <= {sda_q[1:0], sda_i};
    if (busy_q != 0) busy_q <= busy_q - 1;

    if (!rst_ni) begin
      state_q <= StIdle;
      {sda_oe_o, pointer_q, filled_q, busy_q} <= '0;
    end else if (start || stop) begin
      state_q <= start ? StAddress : StIdle;
      {sda_oe_o, bits_q, filled_q} <= '0;
      if (stop && filled_q != 0) begin
        busy_q <= WriteClocks;
        for (int i = 0; i < 8; i++) if (filled_q[i]) memory[{pointer_q[7:3], 3'(i)}] <= page_q[i];
      end
    end else if (state_q != StIdle && rise) begin
      bits_q <= bits_q + 1;
      if (bits_q == 8) nack_q <= sda_q[1];
      else shift_q <= {shift_q[6:0], sda_q[1]};
    end else if (state_q != StIdle && fall && bits_q == 8) begin
      sda_oe_o <= 1'b0;
      case (state_q)
        StAddress: begin
          if (shift_q[7:1] == 7'h50 && busy_q == 0) sda_oe_o <= 1'b1;
          else state_q <= StIdle;
        end
        StPointer: {sda_oe_o, pointer_q} <= {1'b1, shift_q};
        StWrite: begin
          if (!wp_i) begin
            sda_oe_o <= 1'b1;
            page_q[pointer_q[2:0]] <= shift_q;
            filled_q[pointer_q[2:0]] <= 1'b1;
            pointer_q[2:0] <= pointer_q[2:0] + 1;
          end
        end
        default: pointer_q <= pointer_q + 1;
      endcase
    end else if (state_q != StIdle && fall && bits_q == 9) begin
      {sda_oe_o, bits_q} <= '0;
      if (state_q == StAddress ? shift_q[0] : state_q == StRead && !nack_q) begin
        state_q  <= StRead;
        shift_q  <= memory[pointer_q];
        sda_oe_o <= !memory[pointer_q][7];
      end else begin
        state_q <= state_q == StAddress ? StPointer : state_q == StRead ? StIdle : StWrite;
      end
    end else if (state_q == StRead && fall) begin
      sda_oe_o <= !shift_q[7];
    end
  end
endmodule
