"""`lexls serve`."""

import argparse

from ..server import serve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="the only transport; many clients pass this")


def run(arguments: argparse.Namespace) -> int:
    serve()
