// A gyroid, as in gyroid.yaml. Give the bound as Declare=Gradient=N.
#version 3.7;
global_settings { assumed_gamma 1 }

isosurface {
  function { sin(x)*cos(y) + sin(y)*cos(z) + sin(z)*cos(x) }
  contained_by { sphere { 0, 8 } }
  max_gradient Gradient
  accuracy 0.0005 * 8
  pigment { rgb 0.8 }
  finish { ambient 0 diffuse 1 }
}
light_source { <1, 2, 1.5> * 10000 rgb 1 parallel point_at 0 }
camera { location <17.6, 12, 20.8> right -x up y angle 35 look_at 0 }
