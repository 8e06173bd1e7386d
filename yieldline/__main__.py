from yieldline.launch import launch

launch()
