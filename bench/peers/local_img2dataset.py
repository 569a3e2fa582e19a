"""img2dataset on local files, with its own defaults but for the size, the filter and the quality.

Usage: python3 local_img2dataset.py INPUT OUTPUT SIZE jpeg
"""

import os
import pathlib
import sys


def main() -> None:
    source, output, size, _ = sys.argv[1:]
    # One of its libraries would otherwise ask the network for a newer version.
    os.environ["NO_ALBUMENTATIONS_UPDATE"] = "1"
    from img2dataset import download

    urls = pathlib.Path(output + ".txt")
    files = sorted(pathlib.Path(source).resolve().iterdir())
    urls.write_text("".join(file.as_uri() + "\n" for file in files))
    download(
        url_list=str(urls),
        output_folder=output,
        output_format="files",
        image_size=int(size),
        resize_mode="keep_ratio_largest",
        downscale_interpolation="area",
        encode_quality=85,
        processes_count=os.cpu_count(),
        thread_count=2,
        number_sample_per_shard=200,
        disallowed_header_directives=[],
    )


if __name__ == "__main__":
    main()
