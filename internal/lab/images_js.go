package lab

// The single file offers no images to download, since the plotting library and its fonts would add megabytes to it.
var imageFormats []format
