"""The command line."""


def main() -> None:
    from stepmark.cli.app import run

    run()
