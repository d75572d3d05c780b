"""What runs in the browser: the style sheet and the JavaScript modules of the 3D view.

These know nothing of the report, so another page can use them:

- camera.js: the orthographic camera and its matrix
- renderer.js: triangles and lines, drawn with WebGL 2
- navigation.js: mouse, touch and keyboard, which move the camera
- scene_data.js: the data that a page holds, and how a shape moves a surface
- stage.js: a scene on a canvas
- overlays.js: the letters and the axes over the canvas

These are the report's own:

- viewer.js: the page's controls, and where the script starts
- elements.js: finding elements of the page
"""
