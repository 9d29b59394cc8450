// The Barth sextic, as in sextic.yaml. Give the bound as Declare=Gradient=N.
#version 3.7;
global_settings { assumed_gamma 1 }
#declare Phi = (1 + sqrt(5)) / 2;
#declare Phi2 = Phi * Phi;
isosurface {
  function { (1 + 2*Phi)*pow(x*x + y*y + z*z - 1, 2) - 4*(Phi2*x*x - y*y)*(Phi2*y*y - z*z)*(Phi2*z*z - x*x) }
  contained_by { sphere { 0, 1.8 } }
  max_gradient Gradient
  accuracy 0.0005 * 1.8
  pigment { rgb 0.8 }
  finish { ambient 0 diffuse 1 }
}
light_source { <1, 2, 1.5> * 10000 rgb 1 parallel point_at 0 }
camera { location <3.96, 2.7, 4.68> right -x up y angle 35 look_at 0 }
