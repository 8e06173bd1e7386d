from yieldline.cli import main

main()
