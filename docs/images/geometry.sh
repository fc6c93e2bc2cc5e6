#!/bin/sh
# Makes geometry.png: a crosshatch under both ends of each of the LM1229's geometry controls.
# Run it from anywhere; it needs ImageMagick.
set -eu
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

tiles=100
# tile LABEL SCRIPT [FLAG...]
tile() {
    label=$1 script=$2
    shift 2
    tiles=$((tiles + 1))
    printf '%b\n' "$script" |
        cargo run -q -- screen --chip lm1229 --image crosshatch --size 192x144 --script - -o "$work/tile.png" "$@"
    convert "$work/tile.png" -set label "$label" "$work/$tiles.miff"
}

tile 'Power-on' ''
tile 'SERV' 'w2@0x5d 0x50 0x3f'
for control in HPOS:0x41:0xff PAR:0x43:0xff PIN_BAL:0x44:0xff VSIZE:0x45:0xff C_CORR:0x47:0x7f S_CORR:0x48:0x7f \
    VPOS:0x49:0xff HSIZE:0x4a:0x7f PIN:0x4b:0x7f T_CORNER:0x4c:0x7f B_CORNER:0x4d:0x7f TRAP:0x4e:0x7f \
    DYN_FOCUS:0x4f:0x7f; do
    register=${control#*:}
    for code in 0x00 "${control##*:}"; do
        tile "${control%%:*} $code" "w2@0x5d ${register%:*} $code"
    done
done
# These act only while the high voltage sags.
for code in 0 15; do
    tile "VEHT1 $code, sagging" "w2@0x5d 0x50 0x33\nw2@0x5d 0x46 $code" --eht 1
done
for code in 0 15; do
    tile "VEHT2 $code, sagging" "w2@0x5d 0x50 0x2b\nw2@0x5d 0x46 $((code * 16))" --eht 1
done
for polarity in 0 1; do
    for gain in 0 3; do
        tile "HEHT $gain, POL $polarity, sagging" "w2@0x5d 0x42 $((0xa0 + polarity * 4 + gain))" --eht 1
    done
done
montage "$work"/*.miff -pointsize 14 -tile 6x -geometry +4+4 miff:- |
    convert - -colorspace Gray -depth 4 -strip geometry.png
