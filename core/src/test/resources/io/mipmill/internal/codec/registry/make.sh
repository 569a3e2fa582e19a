#!/bin/bash
# Writes the sample files beside this script. The formulas are those of Drawing.java.
set -euo pipefail
cd "$(dirname "$0")"
t=$(mktemp -d)
trap 'rm -r "$t"' EXIT

python3 - "$t" <<'PYTHON'
import sys
from PIL import Image

INKS = [(200, 30, 30), (30, 160, 60), (20, 40, 220), (250, 240, 90), (90, 90, 90)]
rgb = lambda x, y: (7 * x, 12 * y, 255 - 3 * x - 5 * y)
gray = lambda x, y: 4 * x + 5 * y

def draw(name, mode, pixel):
    image = Image.new(mode, (37, 21))
    image.putdata([pixel(x, y) for y in range(21) for x in range(37)])
    if mode == "P":
        image.putpalette(sum(INKS, ()))
    image.save(f"{sys.argv[1]}/{name}.png")
    return image

color = draw("rgb", "RGB", rgb)
rgba = draw("rgba", "RGBA", lambda x, y: rgb(x, y) + (255 - 6 * x,))
grays = draw("gray", "L", gray)
gray_alpha = draw("gray_alpha", "LA", lambda x, y: (gray(x, y), 255 - 6 * x))
palette = draw("palette", "P", lambda x, y: (x // 5 + y // 4) % 5)
bilevel = draw("bilevel", "1", lambda x, y: 255 * ((x // 3 + y // 2) % 2))

color.save("rgb.bottom-up.tga")
rgba.save("rgba.top-down-rle.tga", rle=True, orientation=1)
grays.save("gray.plain.tga")
gray_alpha.save("gray_alpha.plain.tga")
palette.save("palette.plain.tga")
grays.save("gray.gray-palette.bmp")
grays.save("gray.gray-palette.gif")
color.save("rgb.unpadded-mask.ico", sizes=[color.size], bitmap_format="bmp")
rgba.save("rgba.png-inside.ico", sizes=[(16, 16), color.size])
color.convert("YCbCr").save("rgb.ycbcr.tif")
bilevel.save("bilevel.huffman.tif", compression="tiff_ccitt")
color.save("rgb.baseline.jpg", quality=95)
color.save("rgb.progressive.jpg", quality=95, progressive=True)
color.convert("CMYK").save("rgb.cmyk.jpg", quality=95)
PYTHON

# Writes the picture that the name starts with, through ImageMagick or tiffcp.
magick() { local name=${1#*:}; convert "$t/${name%%.*}.png" -strip "${@:2}" "$1"; }
tiff() { convert "$t/${1%%.*}.png" -strip -compress none "$t/in.tif"; tiffcp "${@:2}" "$t/in.tif" "$1"; }

magick PNG24:rgb.plain.png
magick PNG64:rgba.interlaced-16-bit.png -interlace PNG
magick gray.plain.png
magick gray_alpha.interlaced.png -interlace PNG
magick palette.interlaced-4-bit.png -interlace PNG
magick bilevel.plain.png

tiff rgb.lzw-strips.tif -c lzw:2 -r 4
tiff rgb.big-endian-bigtiff-tiles.tif -c zip:2 -8 -B -t -w 16 -l 16
tiff rgb.planar-packbits.tif -c packbits -p separate -r 8
tiff rgb.jpeg-ycbcr-strips.tif -c jpeg:95 -r 16
tiff rgb.jpeg-rgb-tiles.tif -c jpeg:r:100 -t -w 16 -l 16
tiff gray.jpeg.tif -c jpeg:95 -r 8
magick rgba.16-bit-predictor.tif -depth 16 -compress lzw -define tiff:predictor=2
magick rgba.premultiplied.tif -depth 16 -compress zip -define tiff:alpha=associated
magick rgba.jpeg.tif -compress jpeg -quality 95
magick rgb.cmyk-jpeg.tif -colorspace CMYK -compress jpeg -quality 100
tiffcp -c zip rgb.cmyk-jpeg.tif rgb.cmyk-deflate.tif
magick rgb.12-bit.tif -depth 12 -compress none
magick rgb.half-float-linear.tif -colorspace RGB -depth 16 -define quantum:format=floating-point -compress zip
magick rgb.float-linear.tif -colorspace RGB -depth 32 -define quantum:format=floating-point -compress zip
magick gray.lab.tif -colorspace sRGB -type TrueColor -colorspace Lab -compress zip
magick gray.white-is-zero.tif -negate -define quantum:polarity=min-is-white -compress zip
magick gray_alpha.plain.tif -compress none
magick palette.4-bit.tif -type Palette -compress lzw
magick bilevel.group-4.tif -compress group4
tiffcp -c g3:2d:fill -f lsb2msb -r 8 bilevel.group-4.tif bilevel.group-3-low-bit-first.tif

magick palette.interlaced.gif -interlace GIF
magick BMP3:rgb.plain.bmp
magick rgba.bit-masks.bmp
magick rgb.565.bmp -define bmp:subtype=RGB565
magick BMP3:palette.rle.bmp -type Palette -compress rle
magick BMP2:bilevel.os2.bmp
magick rgba.bitmap.ico
magick rgb.rle.psd -compress rle
magick gray.16-bit.psd -depth 16 -compress none
magick PSB:rgb.large-format.psb -compress rle
magick palette.plain.psd -type Palette -compress rle
magick rgb.binary.ppm
magick rgb.10-bit.ppm -depth 10
magick gray.text.pgm -compress none
magick bilevel.binary.pbm
magick bilevel.text.pbm -compress none
magick rgba.16-bit.pam -depth 16

cwebp -quiet -lossless "$t/rgba.png" -o rgba.lossless.webp
cwebp -quiet -q 90 "$t/rgb.png" -o rgb.lossy.webp
heif-enc -q 90 "$t/rgb.png" -o rgb.plain.heic

convert "$t/rgb.png" "$t/rgb.ppm"
convert "$t/gray.png" "$t/gray.pgm"
jpeg() { cjpeg -quality 95 -outfile "$1" "${@:2}" "$t/${1%%.*}".p[gp]m; }
jpeg gray.one-channel.jpg
jpeg rgb.arithmetic.jpg -arithmetic
jpeg rgb.arithmetic-progressive.jpg -arithmetic -progressive
jpeg rgb.restarts.jpg -restart 1B
jpeg rgb.not-ycbcr.jpg -rgb
echo '0; 1; 2;' >"$t/scans"
jpeg rgb.scan-per-channel.jpg -scans "$t/scans"
for factors in 1x1 2x1 1x2 3x1 4x2; do jpeg rgb.sampled-$factors.jpg -sample $factors; done
convert rgb.cmyk.jpg -quality 95 rgb.ycck.jpg

cwebp -quiet -q 90 "$t/rgba.png" -o rgba.lossy.webp
for n in rgb rgba; do dwebp -quiet -nofancy $n.lossy.webp -o $n.lossy-webp-nofancy.png; done
convert "$t/rgb.png" -crop 20x10+4+6 +repage "$t/part.png"
cwebp -quiet -lossless "$t/part.png" -o "$t/part.webp"
webpmux -frame "$t/part.webp" +50+4+6 -frame rgb.lossy.webp +50 -frame rgb.lossy.webp +50 -o rgb.small-first-frame.webp

heif() { heif-enc -q 95 -p chroma=444 -o "$@"; }
convert "$t/rgb.png" PNG48:"$t/deep.png"
heif rgb.plain.avif "$t/rgb.png"
heif rgba.plain.avif "$t/rgba.png"
heif-enc -q 95 -o rgb.10-bit.heic "$t/deep.png"
heif rgb.two-images.avif "$t/rgb.png" "$t/part.png"
# heif-enc 1.15 writes neither primaries nor a rotation, so both are patched in.
LC_ALL=C sed 's/nclx\x00\x02\x00\x02/nclx\x00\x0c\x00\x0d/' rgb.plain.avif >rgb.display-p3.avif
convert -size 128x64 xc:white -fill black -draw 'rectangle 0,0 31,31' -type TrueColor "$t/corner.jpg"
exiftool -q -n -Orientation=6 -Artist=Somebody "$t/corner.jpg"
heif-enc -q 90 -o "$t/corner.heic" "$t/corner.jpg"
LC_ALL=C sed 's/pixi\x00/irot\x03/' "$t/corner.heic" >corner.turned.heic

cp rgb.baseline.jpg rgb.every-tag.jpg
exiftool -q -overwrite_original -n -Orientation=6 -Make=Pinhole -EXIF:Artist=' ' -EXIF:Copyright='EXIF rights' \
  -ExposureTime=0.008 -ExifImageWidth=37 -ExifImageHeight=21 -SerialNumber=SN4711 -ColorSpace=65535 -InteropIndex=R03 \
  -GPSLatitude=48.5 -GPSLatitudeRef=N -GPSMapDatum=WGS-84 '-ThumbnailImage<=gray.one-channel.jpg' \
  -XMP-dc:Creator='Zoë & Co' -XMP-tiff:Orientation=6 -XMP-exif:ExifImageWidth=37 -XMP-photoshop:City=Secretville \
  -IPTC:By-line='IPTC creator' -IPTC:CopyrightNotice='IPTC rights' -IPTC:Keywords=private rgb.every-tag.jpg

tiff rgb.zstd-strips.tif -c zstd:2 -r 8
tiff rgb.lzma-tiles.tif -c lzma:2:p1 -t -w 16 -l 16
tiff rgba.webp-tiles.tif -c webp:p100 -t -w 16 -l 16
avifenc --min 0 --max 0 --yuv 400 --range limited "$t/gray.png" gray.video-range.avif
avifenc --min 0 --max 0 --yuv 400 --range limited --depth 10 "$t/gray_alpha.png" gray_alpha.video-range-10-bit.avif

vips tiffsave "$t/rgb.png" rgb.jpeg-2000-of-libvips.tif --compression jp2k --lossless --tile --tile-width 64 --tile-height 64 --strip
j2k() { opj_compress -i "$t/${1%%.*}.png" -o "$1" -n 3 "${@:2}"; }
j2k rgb.lossless.jp2
j2k rgba.tile-parts.jp2 -t 16,16 -TP R -TLM -PLT
j2k rgb.off-the-origin.j2k -t 20,12 -d 5,3 -T 2,1 -p PCRL
j2k gray.lossy.jp2 -I -q 50
python3 - "$t" <<'PYTHON'
import sys
import imagecodecs
import numpy as np
import tifffile
from PIL import Image

t = sys.argv[1]
color = Image.open(f"{t}/rgb.png")
color.convert("YCbCr").save("rgb.ycc.jp2", num_resolutions=3)
deep = np.round(np.array(color) * (4095 / 255)).astype("u2")
open("rgb.12-bit.jp2", "wb").write(imagecodecs.jpeg2k_encode(deep, level=0, bitspersample=12))
open("rgb.high-throughput.j2c", "wb").write(imagecodecs.htj2k_encode(np.array(color), reversible=True))
Image.fromarray(np.array(Image.open(f"{t}/palette.png"))).save("indices.j2k", num_resolutions=3)

j2k_tiff = lambda name, data, **more: tifffile.imwrite(name, data, metadata=None, **{"compression": 34712, **more})
j2k_tiff("rgb.jpeg-2000-tiles.tif", np.array(color), tile=(16, 32))
j2k_tiff("gray.jpeg-2000-16-bit-strips.tif", np.array(Image.open(f"{t}/gray.png")).astype("u2") * 257, rowsperstrip=12)
j2k_tiff("rgb.aperio-ycbcr.tif", np.array(color.convert("YCbCr")), compression=33003, tile=(32, 48),
         photometric="rgb", compressionargs={"mct": False})

# Large enough to be reduced, and smooth but for a patch of the finest stripes in one of them.
y, x = np.mgrid[:1801, :2803]
waves = np.dstack([128 + 90 * np.sin(x / 40), 128 + 90 * np.sin(y / 30), x / 12]).round().astype("u1")
Image.fromarray(waves).save(f"{t}/waves.ppm")
waves[1210:1290, 2010:2090] = 255 * (x[:80, :80, None] % 2)
Image.fromarray(waves).save(f"{t}/stripes.ppm")
PYTHON
opj_compress -i "$t/waves.ppm" -o waves.jp2 -I -q 40,50 -p RPCL -t 1024,1024 -c '[256,256]' -SOP -EPH -M 1 -d 5,3
opj_compress -i "$t/stripes.ppm" -o stripes.jp2 -I -q 50
