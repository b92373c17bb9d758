"""What a user keeps from one start to the next: settings, the pass log and horizons."""
