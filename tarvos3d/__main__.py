from tarvos3d.cli.main import main

main()
