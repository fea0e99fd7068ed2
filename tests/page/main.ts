import "./using";
import "./limits";
import "./parity";
