"""What is kept from every step, whatever the output interval: outlet states, extremes and mean rates."""
