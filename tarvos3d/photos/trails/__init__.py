"""The third step: lines of light are found, told from their lookalikes, and measured at their ends."""
