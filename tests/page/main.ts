import "./using";
import "./limits";
import "./parity";
import "./one_screen";
import "./nothing_lost";
import "./firefox";
