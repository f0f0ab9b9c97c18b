graph [
  directed 1
  node [ id 50 label "Ann Lee" group "red" graphics [ x 0.5 y 1 ] ]
  node [ id 40 label "Bo" group "red" graphics [ x 1 y 2 ] ]
  node [ id 30 label "José" group "blue" graphics [ x 2 y 1.5 ] ]
  node [ id 20 label "007" group "blue" graphics [ x 3 y 0 ] ]
  node [ id 10 label "Eve" group "blue" graphics [ x 4 y 1 ] ]
  edge [ source 50 target 40 value 3 ]
  edge [ source 40 target 50 value 1 ]
  edge [ source 40 target 30 value 2 ]
  edge [ source 30 target 20 value 1500 ]
  edge [ source 20 target 50 value 2.5 ]
]
