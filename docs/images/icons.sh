#!/bin/sh
# Makes icons.png: all 48 of the LM1238's screens. Run it from anywhere; it needs ImageMagick.
set -eu
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

icon=0
for art in ../../models/icons/*.txt; do
    name=$(basename "$art" .txt)
    for screen in 1 2 3; do
        # At this size, and with this many lines, a pixel of the picture is a pixel of the OSD.
        cargo run -q -- screen --chip lm1238 --mode 68kHz/260 --size 272x247 --script - -o "$work/$screen.png" <<SCRIPT
w3@0x5d 0x1e 0x08 0x06  # lock to the flyback
w3@0x5d 0x18 0x08 0x1c  # the brightest OSD
w7@0x5d 0x00 0x08 0x01 $((icon * 16)) 0xd0 0xcc $((screen * 16))
SCRIPT
    done
    convert "$work/1.png" "$work/2.png" "$work/3.png" -crop 56x40+62+90 +repage -sample 200% \
        -bordercolor white -border 1 +append "$work/$name.miff"
    icon=$((icon + 1))
done
montage -label %t "$work"/*.miff -pointsize 14 -tile 3x -geometry +8+6 -depth 8 -strip icons.png
