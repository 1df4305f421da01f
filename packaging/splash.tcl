# Shown while the executable unpacks itself. PyInstaller's own script would listen on a network port, and would also
# show itself for subcommands. This one stays until Brote deletes its marker; see gui/splash.py.

proc opens_window {} {
    if {[catch {open /proc/self/cmdline} file]} {
        return 1
    }
    set arguments [split [read $file] \0]
    close $file
    foreach word {@WORDS@} {
        if {$word in $arguments} {
            return 0
        }
    }
    return 1
}

proc watch {marker} {
    if {![file exists $marker]} {
        exit
    } else {
        after 50 [list watch $marker]
    }
}

wm withdraw .
if {[opens_window]} {
    set marker [file join [file dirname $tcl_library] splash-showing]
    close [open $marker w]
    image create photo picture -data $_image_data
    pack [label .picture -image picture -borderwidth 0 -highlightthickness 0]
    set left [expr {([winfo screenwidth .] - [image width picture]) / 2}]
    set top [expr {([winfo screenheight .] - [image height picture]) / 2}]
    wm overrideredirect . 1
    wm geometry . +$left+$top
    wm deiconify .
    raise .
    watch $marker
}
