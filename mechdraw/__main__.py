from mechdraw.cli.main import main

raise SystemExit(main())
