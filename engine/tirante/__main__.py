from tirante.cli import main

main()
